#include "repl/Jit.h"

#include <llvm/ExecutionEngine/Orc/LLJIT.h>

namespace mgs::repl {

Jit::Jit() = default;
Jit::~Jit() = default;

llvm::Expected<Jit::Procedure> Jit::load(const std::string &object, const std::string &entryName) {
  if (!orc) {
    // Generated code has no constructors to run, and the process forks, so it must have no threads.
    auto created = llvm::orc::LLJITBuilder()
                       .setPlatformSetUp(llvm::orc::setUpInactivePlatform)
                       .setSupportConcurrentCompilation(false)
                       .create();
    if (!created)
      return created.takeError();
    orc = std::move(*created);
  }
  if (llvm::Error fault = orc->addObjectFile(llvm::MemoryBuffer::getMemBufferCopy(object)))
    return fault;
  auto address = orc->lookup(entryName);
  if (!address)
    return address.takeError();
  return address->toPtr<Procedure>();
}

} // namespace mgs::repl
