#include "lsp/Analysis.h"

#include "ir/CheckShapes.h"
#include "ir/Monomorphise.h"
#include "types/TypeCheck.h"

namespace mgs::lsp {

Analysis::Analysis(std::string name, std::string_view text)
    : file(frontend.add({std::move(name), text})), types(checkTypes(program, diagnostics)) {
  Diagnostics reportedAlready;
  tokens = tokenize(file, reportedAlready);
}

void Analysis::checkInstances() {
  if (diagnostics.hasErrors())
    return;
  if (const auto module = ir::monomorphise(program, *types, diagnostics))
    ir::checkShapes(*module, diagnostics);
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
