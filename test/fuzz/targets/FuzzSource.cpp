// The parser and the type checker may refuse a program, but must not crash, hang or leak.
#include "frontend/Frontend.h"
#include "frontend/Lexer.h"
#include "types/Signatures.h"
#include "types/TypeCheck.h"

#include <random>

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

extern "C" size_t LLVMFuzzerMutate(char *data, size_t size, size_t maxSize);

/// Mostly copies tokens within the program, since a changed byte seldom gets past the parser.
extern "C" size_t LLVMFuzzerCustomMutator(char *data, size_t size, size_t maxSize, unsigned seed) {
  std::minstd_rand random(seed);
  const mgs::SourceFile file("input", {data, size});
  mgs::Diagnostics ignored;
  std::vector<mgs::Token> tokens = tokenize(file, ignored);
  if (tokens.size() < 2 || random() % 4 == 0)
    return LLVMFuzzerMutate(data, size, maxSize);

  auto anyStretch = [&](size_t longest) {
    const size_t first = random() % (tokens.size() - 1);
    const size_t last = std::min(first + random() % longest, tokens.size() - 2);
    return std::string_view(tokens[first].text.begin(), tokens[last].text.end());
  };
  const size_t longest = random() % 2 == 0 ? 1 : 8;
  const std::string_view replaced = anyStretch(longest);
  std::string text(file.text());
  text.replace(replaced.data() - file.text().data(), replaced.size(), anyStretch(longest));
  return text.copy(data, maxSize);
}
