// Making and walking the terms of inference, in which variables may have been solved.

#pragma once

#include "types/Type.h"

#include <llvm/ADT/DenseMap.h>

#include <deque>

namespace mgs {

/// Thrown by a walk that meets a term beyond `maxTypeSize`. It never leaves `checkTypes`.
struct TypeTooLarge {};

/// The limit on the terms that inference makes for a whole program, which bounds its memory.
inline constexpr std::size_t maxTerms = 5'000'000;
/// Thrown on passing that. It never leaves `checkTypes` either.
struct TooManyTerms {};

/// The term that a chain of solved variables ends in.
Type *resolved(Type *term);

/// The unsolved variables of a term, each once, in order of appearance.
std::vector<Type *> variablesIn(Type *term);

/// Makes terms in a store that keeps their addresses.
class TermFactory {
public:
  explicit TermFactory(std::deque<Type> &store) : store(store) {}

  Type *add(Type term);
  /// Counts a term, or anything else of that size, that has so many pointers to others.
  void charge(std::size_t pointers);
  bool isExhausted() const { return spent > maxTerms; }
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
  std::size_t spent = 0;
};

} // namespace mgs
