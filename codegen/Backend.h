// From the IR to machine code, through LLVM. This header keeps LLVM's own out of the driver.
#pragma once

#include "ir/IR.h"

#include <llvm/Support/Error.h>

#include <memory>
#include <string>

namespace llvm {
class LLVMContext;
class Module;
class TargetMachine;
} // namespace llvm

namespace mgs {
class Sections;
} // namespace mgs

namespace mgs::codegen {

struct TranslationOptions {
  /// With one, debugging information is emitted.
  const Sections *sections = nullptr;
  /// With one, the code is for the top level, which calls that procedure. Otherwise it has `main`.
  std::optional<std::string> entryName = {};
};

class Backend {
public:
  enum class Format : std::uint8_t { Llvm, Assembly, Object };

  /// `cpu` is one of LLVM's names for a processor, or `native`. Fails if it is unknown.
  static llvm::Expected<std::unique_ptr<Backend>> create(const std::string &cpu, bool optimize);

  Backend(std::unique_ptr<llvm::TargetMachine> machine, bool optimize);
  Backend(const Backend &) = delete;
  Backend &operator=(const Backend &) = delete;
  ~Backend();

  /// The program must have been through the required passes. Fails only by a bug of the compiler.
  llvm::Error translate(const ir::Module &program, const TranslationOptions &options);
  void optimize();
  std::string write(Format format);

private:
  std::unique_ptr<llvm::TargetMachine> machine;
  bool isOptimizing;
  std::unique_ptr<llvm::LLVMContext> context;
  std::unique_ptr<llvm::Module> module;
};

} // namespace mgs::codegen
