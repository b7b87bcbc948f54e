#include "lsp/Analysis.h"

#include "Files.h"

#include "ir/Monomorphise.h"
#include "types/TypeCheck.h"

namespace mgs::lsp {
namespace {

constexpr DiagnosticKind TooLarge{Severity::Error, "too-large",
                                  "this file is larger than {} MB, the limit"};

} // namespace

Analysis::Analysis(std::string name, std::string_view text)
    : file(frontend.add({std::move(name), text.size() <= maxSourceBytes ? text : ""})),
      types(checkTypes(program, diagnostics)) {
  if (text.size() > maxSourceBytes)
    diagnostics.report(TooLarge, {&file, 1, 1}, maxSourceMegabytes);
  Diagnostics reportedAlready;
  tokens = tokenize(file, reportedAlready);
}

void Analysis::checkInstances() {
  if (!diagnostics.hasErrors())
    ir::monomorphise(program, *types, diagnostics);
}

std::optional<std::string> Analysis::withPhrasesParted() const {
  const std::string_view text = file.text();
  auto phrases = llvm::make_filter_range(
      program.phrases, [&](const Phrase &phrase) { return phrase.location.file == &file; });
  auto next = phrases.begin();
  const Phrase *around = nullptr;
  std::string parted;
  std::size_t copied = 0;
  for (const Token &token : tokens) {
    if (next != phrases.end() && next->location == token.location) {
      around = &*next++;
    } else if (around && std::holds_alternative<phrase::Unparsed>(around->form) &&
               token.kind == TokenKind::Let && token.startsLine &&
               token.location.column <= around->location.column) {
      const std::size_t lineEnd = text.rfind('\n', token.text.begin() - text.begin());
      parted.append(text.substr(copied, lineEnd - copied)).append(" ;;");
      copied = lineEnd;
    }
  }
  return parted.empty() ? std::nullopt : std::optional(parted.append(text.substr(copied)));
}

const Token *Analysis::tokenAt(SourceLocation cursor) const {
  const Token *found = nullptr;
  for (const Token &token : tokens) {
    if (token.location.line != cursor.line || token.location.column > cursor.column)
      continue;
    const std::size_t end = token.location.column + llvm::count_if(token.text, startsCodePoint);
    if (isWord(token) ? cursor.column <= end : cursor.column < end && !(found && isWord(*found)))
      found = &token;
  }
  return found;
}

} // namespace mgs::lsp
