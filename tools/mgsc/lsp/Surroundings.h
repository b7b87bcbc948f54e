// What can be named at a place, also in a phrase that is half written.
//
// The top-level names come from compiling the text before that phrase, so they follow the
// compiler's own rules of scope. The local ones come from the phrase's syntax, or, if it has none
// yet, from its words.

#pragma once

#include "lsp/Analysis.h"

namespace mgs::lsp {

struct Symbol {
  std::string name;
  VisibleName::Kind kind;
  /// Empty if it has none, or that is not known.
  std::string type = {};
  SourceLocation definition = {};
  bool isFunction = false;
};

Symbol symbolOf(const Analysis &analysis, const Binding &binding);

class Surroundings {
public:
  Surroundings(const Analysis &analysis, SourceLocation place);

  /// The innermost first. Their definitions may point into this object.
  std::vector<Symbol> symbols;
  /// Whether the place is in a phrase that could not be parsed.
  bool isBroken = false;

private:
  std::unique_ptr<Analysis> earlier;
};

} // namespace mgs::lsp
