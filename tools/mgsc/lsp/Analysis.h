#pragma once

#include "frontend/Frontend.h"
#include "frontend/Lexer.h"
#include "types/TypedProgram.h"

namespace mgs::lsp {

/// What the compiler makes of one text. A phrase with a mistake has no types, or only some, and the
/// others are unaffected.
struct Analysis {
  Analysis(std::string name, std::string_view text);

  /// Adds the diagnostics that only instances show, if there is no error so far.
  void checkInstances();

  /// An unfinished phrase takes the next `let` for a part of itself, and so hides it. This gives
  /// the text with `;;` added before each such line, and no token moved; or nothing, if there is
  /// none.
  std::optional<std::string> withPhrasesParted() const;

  /// The token under the cursor, or the word that ends just before it; or null.
  const Token *tokenAt(SourceLocation cursor) const;
  /// Null if inference did not get so far.
  const Type *typeOf(const Binding *binding) const {
    return binding ? types->bindingTypes[binding->id] : nullptr;
  }

  Diagnostics diagnostics;
  Program program;
  Frontend frontend{program, diagnostics};
  const SourceFile &file;
  std::unique_ptr<TypedProgram> types;
  std::vector<Token> tokens;
};

/// For places in one file.
inline bool isBefore(SourceLocation a, SourceLocation b) {
  return std::pair(a.line, a.column) < std::pair(b.line, b.column);
}

inline bool isWord(const Token &token) {
  return token.kind == TokenKind::Name || token.kind == TokenKind::Constructor;
}

} // namespace mgs::lsp
