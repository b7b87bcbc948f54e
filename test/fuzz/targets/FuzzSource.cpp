// The parser and the type checker may refuse a program, but must not crash, hang or leak.
#include "frontend/Frontend.h"
#include "types/TypeCheck.h"
#include "types/TypePrinter.h"

extern "C" int LLVMFuzzerTestOneInput(const char *data, size_t size) {
  std::string_view bytes(data, size);
  // An import would read some file of this machine.
  if (mgs::SourceFile("input", bytes).text().find("import") != std::string_view::npos)
    return -1;
  static std::FILE *const nowhere = std::fopen("/dev/null", "w");
  mgs::Diagnostics diagnostics;
  auto program = mgs::parseProgram("input", bytes, diagnostics);
  auto types = mgs::checkTypes(*program, diagnostics);
  if (!diagnostics.hasErrors())
    std::fputs(mgs::printSignatures(*program, *types).c_str(), nowhere);
  diagnostics.flush(nowhere);
  return 0;
}
