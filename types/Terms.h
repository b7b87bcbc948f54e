// Making and walking the terms of inference, in which variables may have been solved.

#pragma once

#include "types/Type.h"

#include <llvm/ADT/DenseMap.h>

#include <deque>

namespace mgs {

/// Thrown by a walk that meets a term beyond `maxTypeSize`. It never leaves `checkTypes`.
struct TypeTooLarge {};

/// The term that a chain of solved variables ends in.
Type *resolved(Type *term);

/// The unsolved variables of a term, each once, in order of appearance.
std::vector<Type *> variablesIn(Type *term);

/// Makes terms in a store that keeps their addresses.
class TermFactory {
public:
  explicit TermFactory(std::deque<Type> &store) : store(store) {}

  Type *add(Type term) { return &store.emplace_back(std::move(term)); }
  Type *variable(Type::Sort sort, std::uint32_t level);
  Type *scalar(Scalar scalar);
  Type *function(Type *parameter, Type *result);
  Type *tuple(std::vector<Type *> items);
  Type *collection(Type *topology, Type *content);
  Type *data(const DataDecl &declaration, std::vector<Type *> arguments);
  Type *topology(const Topology &base, SourceLocation origin);
  Type *sequence(Type *content, SourceLocation origin);

private:
  std::deque<Type> &store;
  llvm::SmallDenseMap<unsigned, Type *, 8> scalars;
};

/// Refuses types whose values would be huge. Pairs of pairs double a value at each level, though
/// sharing keeps the term small.
class ValueSizeCheck {
public:
  void check(Type *type) { sizeOf(type, 0); }

private:
  std::size_t sizeOf(Type *type, std::size_t depth);

  llvm::DenseMap<const Type *, std::size_t> sizes;
};

} // namespace mgs
