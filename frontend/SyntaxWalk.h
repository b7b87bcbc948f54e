// Traversing the syntax tree, for tools that treat most of its forms alike.

#pragma once

#include "frontend/Syntax.h"

namespace mgs {

/// The expressions directly within one, in the order written.
std::vector<const Expr *> childrenOf(const Expr &expression);

/// The names that a pattern binds. This does not need the pattern to be resolved.
std::vector<const pattern::Bind *> namesBoundBy(const Pattern &pattern);

} // namespace mgs
