#pragma once

#include "frontend/Syntax.h"

#include <deque>

namespace mgs {

/// How deep expressions, patterns and types may nest. Each operator of a chain such as
/// `a :: b :: c` is a level, as is each `let ... in`. Every stage may recurse this deep.
inline constexpr unsigned maxNesting = 20'000;

/// The largest source file. It also stops an endless stream from filling the memory.
inline constexpr std::size_t maxSourceMegabytes = 16;

/// Owns source files and the syntax made from them. Nothing in it ever moves, and a node's `id` is
/// its index in the store of its kind.
struct Program {
  Program() = default;
  Program(const Program &) = delete;
  Program &operator=(const Program &) = delete;

  /// In the order in which they run: the prelude's, then the user's.
  std::vector<Phrase> phrases;

  /// The binding and declared type of each primitive, in the order of `allPrimitives`.
  struct PrimitiveDecl {
    const Binding *binding;
    TypeExpr *signature;
  };
  std::vector<PrimitiveDecl> primitives;

  std::deque<SourceFile> files;
  std::deque<Expr> exprs;
  std::deque<Pattern> patterns;
  std::deque<TypeExpr> typeExprs;
  std::deque<Binding> bindings;
  std::deque<LetGroup> groups;
  std::deque<DataDecl> dataDecls;
  std::deque<Topology> lattices;

  Expr *addExpr(SourceLocation location, decltype(Expr::form) form);
  Pattern *addPattern(SourceLocation location, decltype(Pattern::form) form);
  TypeExpr *addTypeExpr(SourceLocation location, decltype(TypeExpr::form) form);
  Binding *addBinding(const Identifier &name, decltype(Binding::form) form = Variable{});
  LetGroup *addGroup(SourceLocation location);
  DataDecl *addDataDecl();

  const PrimitiveDecl &declarationOf(Primitive primitive) const {
    return primitives[static_cast<std::size_t>(primitive)];
  }
};

} // namespace mgs
