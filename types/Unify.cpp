#include "types/Unify.h"

#include "types/Terms.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/SmallVector.h>

namespace mgs {
namespace {

/// Whether `variable` is a variable, and one whose sort admits `term`.
bool canStandFor(const Type &variable, const Type &term) {
  if (!variable.is(Type::Kind::Variable))
    return false;
  if (variable.sort == Type::Sort::Plane)
    return term.sort == Type::Sort::Plane || (term.topology && term.topology->rank == 2);
  return variable.sort != Type::Sort::Number || term.sort == Type::Sort::Number ||
         term.is(Scalar::Int) || term.is(Scalar::Float);
}

/// Fails if the variable occurs in the term.
bool solve(Type *variable, Type *term) {
  for (Type *inner : variablesIn(term)) {
    if (inner == variable)
      return false;
    // Whatever `let` could see the variable can now see the term's variables.
    inner->level = std::min(inner->level, variable->level);
  }
  variable->solution = term;
  return true;
}

bool haveSameHead(const Type &a, const Type &b) {
  return a.kind == b.kind && a.scalar == b.scalar && a.data == b.data && a.topology == b.topology &&
         a.arguments.size() == b.arguments.size();
}

} // namespace

std::optional<Conflict> unify(Type *actual, Type *expected) {
  using Pair = std::pair<Type *, Type *>;
  llvm::SmallVector<Pair> pending{{actual, expected}};
  // Remembering pairs keeps shared structure from being walked once for each path to it.
  llvm::SmallDenseSet<Pair, 8> seen;
  while (!pending.empty()) {
    const Pair next = pending.pop_back_val();
    Type *a = resolved(next.first), *b = resolved(next.second);
    if (a == b || !seen.insert({a, b}).second)
      continue;
    if (canStandFor(*a, *b) || canStandFor(*b, *a)) {
      if (!(canStandFor(*a, *b) ? solve(a, b) : solve(b, a)))
        return Conflict{Conflict::Kind::Infinite, a, b};
    } else if (haveSameHead(*a, *b)) {
      for (std::size_t index = a->arguments.size(); index-- > 0;)
        pending.emplace_back(a->arguments[index], b->arguments[index]);
    } else {
      return Conflict{Conflict::Kind::Different, a, b};
    }
  }
  return std::nullopt;
}

} // namespace mgs
