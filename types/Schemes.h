// Generalisation and instantiation. A scheme is a term with a list of its quantified variables.
//
// Generalisation goes by levels, and never searches the environment. A variable's level is the
// depth of the outermost `let` whose right side mentions it; unification keeps that true. So on
// leaving a `let`, the variables that are deeper than what remains belong to it alone.

#pragma once

#include "types/Terms.h"

#include <span>

namespace mgs {

/// Only the prelude has functions that work on both `int` and `float`.
enum class Numbers : std::uint8_t { Keep, Generalize };

/// The variables of the types that are deeper than `level`, in order of appearance.
std::vector<Type *> generalize(std::span<Type *const> types, std::uint32_t level, Numbers numbers);

/// One use of a scheme: copies terms, putting fresh variables for the quantified ones.
class Instantiation {
public:
  Instantiation(TermFactory &terms, std::span<Type *const> quantified, std::uint32_t level,
                SourceLocation use);

  /// Shares the parts that do not change.
  Type *copy(Type *term);

  /// What was put for each quantified variable; null for those that `copy` has not met.
  std::vector<Type *> choices() const;

private:
  Type *copyPart(Type *term);
  Type *copyAnew(Type *term);

  TermFactory &terms;
  std::span<Type *const> quantified;
  std::uint32_t level;
  SourceLocation use;
  /// A quantified variable maps to null until it is met.
  llvm::SmallDenseMap<const Type *, Type *, 16> copies;
  std::size_t partsMet = 0;
};

} // namespace mgs
