// LLVM's ORC, behind a header that is quick to compile.

#pragma once

#include <llvm/Support/Error.h>

#include <memory>
#include <string>

namespace llvm::orc {
class LLJIT;
} // namespace llvm::orc

namespace mgs::repl {

/// Links object files into this process: to each other, and to the runtime that mgsc exports.
/// Nothing is unloaded, because closures and constants point into the code that made them.
class Jit {
public:
  using Procedure = void (*)();

  Jit();
  Jit(const Jit &) = delete;
  Jit &operator=(const Jit &) = delete;
  ~Jit();

  llvm::Expected<Procedure> load(const std::string &object, const std::string &entryName);

private:
  std::unique_ptr<llvm::orc::LLJIT> orc;
};

} // namespace mgs::repl
