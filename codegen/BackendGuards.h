#pragma once

namespace llvm {
class Module;
} // namespace llvm

namespace mgs::codegen {

/// The pass takes quadratic time on a large function, and generated loops keep their own masks.
void disableDomainReassignment();

/// Guards the places where a pass of LLVM's back end would go wrong, or take too long.
void prepareForMachineCode(llvm::Module &module, bool hasAvx512);

} // namespace mgs::codegen
