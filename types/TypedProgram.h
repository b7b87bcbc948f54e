#pragma once

#include "types/Type.h"

#include <deque>
#include <span>
#include <unordered_map>

namespace mgs {

/// The members of a variant or record, as types over its parameters.
struct DataType {
  /// Variables, one for each parameter of the declaration.
  std::vector<Type *> parameters;
  /// One for each member of the declaration; null for a constructor without an argument.
  std::vector<Type *> members;
};

/// What inference found, as tables beside the syntax tree. A variable that no enclosing `let`
/// quantifies was never decided, and stands for `unit`, `seq`, or `grid` if it is a plane.
struct TypedProgram {
  TypedProgram() = default;
  TypedProgram(const TypedProgram &) = delete;
  TypedProgram &operator=(const TypedProgram &) = delete;

  const Type &typeOf(const Expr &expression) const { return *exprTypes[expression.id]; }
  const Type &typeOf(const Pattern &pattern) const { return *patternTypes[pattern.id]; }
  /// For a polymorphic name, this is over the variables of `quantifiedBy` or `variablesOf`.
  const Type &typeOf(const Binding &binding) const { return *bindingTypes[binding.id]; }
  const DataType &typeOf(const DataDecl &data) const { return dataTypes[data.id]; }

  /// The variables of both sorts that a `let` generalises. All of its names share the list.
  std::span<Type *const> quantifiedBy(const LetGroup &group) const {
    return groupVariables[group.id];
  }

  /// The variables of a primitive or lattice function, in order of appearance in its type.
  std::span<Type *const> variablesOf(const Binding &builtin) const {
    return builtinVariables.at(builtin.id);
  }

  /// What a use of a name chose for each variable of `quantifiedBy` or `variablesOf`; an entry is
  /// null if the variable does not occur in the name's type. There is no instantiation for a use
  /// of a `let rec` name inside its own group, nor for names that no `let` binds.
  const std::vector<Type *> *instantiationOf(const Expr &name) const {
    auto found = instantiations.find(name.id);
    return found == instantiations.end() ? nullptr : &found->second;
  }

  /// How many rules at the end are together the last rule.
  std::size_t lastRulesOf(const expr::Trans &trans) const { return lastRules.at(trans.self->id); }

  std::deque<Type> terms;

  // Indexed by the ids of the syntax tree.
  std::vector<Type *> exprTypes, patternTypes, bindingTypes;
  std::vector<DataType> dataTypes;
  std::vector<std::vector<Type *>> groupVariables;
  std::unordered_map<std::uint32_t, std::vector<Type *>> builtinVariables, instantiations;
  std::unordered_map<std::uint32_t, std::size_t> lastRules;
};

} // namespace mgs
