#include "repl/Reader.h"

#include "Files.h"

#include "frontend/Lexer.h"

#include <utility>

namespace mgs::repl {
namespace {

/// Mistakes are reported later, when the phrase is parsed.
std::vector<Token> tokensOf(const SourceFile &file) {
  Diagnostics ignored;
  return tokenize(file, ignored);
}

/// A string that is never closed is an error whatever follows, so there is no point in waiting.
bool endsPhrase(const Token &token) {
  return token.kind == TokenKind::DoubleSemicolon ||
         (token.kind == TokenKind::Invalid && token.text.starts_with('"') &&
          token.text.ends_with(";;"));
}

} // namespace

std::optional<SourceFile> Reader::next() {
  while (!hasEnded) {
    if (const std::optional<std::size_t> end = findEnd())
      return take(*end);
    switch (lines->read(pending, /*continuesPhrase=*/hasTokens())) {
    case Lines::Event::Line: break;
    case Lines::Event::Cancelled: discardPending(); break;
    case Lines::Event::End: hasEnded = true; break;
    }
    if (pending.size() > maxSourceBytes) {
      complain(fmt::format("a phrase is larger than {} MB, the limit", maxSourceMegabytes));
      overflowed = true;
      return std::nullopt;
    }
  }
  return hasTokens() ? std::optional(take(pending.size())) : std::nullopt;
}

std::optional<std::size_t> Reader::findEnd() {
  const std::size_t from = std::exchange(searched, pending.size());
  // The lexer will not look at such text, so no `;;` could ever end it.
  if (pending.find('\0', from) != std::string::npos)
    return pending.size();
  if (pending.find(";;", from) == std::string::npos)
    return std::nullopt;
  const SourceFile file(standardInputName, pending);
  pending = file.text();
  searched = pending.size();
  for (const Token &token : tokensOf(file))
    if (endsPhrase(token))
      return token.text.end() - file.text().begin();
  return std::nullopt;
}

bool Reader::hasTokens() const {
  // A long phrase would take quadratic time to look at after each line, and is seldom blank.
  constexpr std::size_t worthLooking = 1000;
  return pending.size() > worthLooking || tokensOf({standardInputName, pending}).size() > 1;
}

SourceFile Reader::take(std::size_t bytes) {
  const std::string text = pending.substr(0, bytes);
  SourceFile file(standardInputName, std::string(column - 1, ' ') + text, SourceFile::Origin::Main,
                  line);
  for (const char byte : text) {
    line += byte == '\n';
    column = byte == '\n' ? 1 : column + startsCodePoint(byte);
  }
  pending.erase(0, bytes);
  searched = 0;
  return file;
}

} // namespace mgs::repl
