// Which of LLVM's own passes run on the generated code.
#pragma once

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace mgs::codegen {

/// Marks the sweep of a kernel, which needs few passes.
inline constexpr const char *isKernelAttribute = "mgs-kernel";

/// All that `-O0` gets: variables go into registers, and what is unused is dropped.
void tidy(llvm::TargetMachine &machine, llvm::Module &module);

/// LLVM's `-O2`, except on functions so large that its time would grow faster than their size.
void optimizeFully(llvm::TargetMachine &machine, llvm::Module &module);

/// Has AddressSanitizer check every access to memory.
void addAddressChecks(llvm::TargetMachine &machine, llvm::Module &module);

} // namespace mgs::codegen
