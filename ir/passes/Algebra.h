#pragma once

#include "ir/Builder.h"

namespace mgs::ir {

/// Adds an operation to the current block, after simplifying it in turn.
using AddSimplified = llvm::function_ref<Value *(Opcode, const Type *, Values)>;

/// The result of an operation on constants of one type, if it is worked out while compiling. One
/// with one operand gets it twice.
std::optional<Literal> evaluate(Opcode opcode, const Literal &left, const Literal &right);

/// A simpler value that equals an operation without regions, or null.
Value *simplifyAlgebraically(Builder &builder, const Op &op, AddSimplified add);

} // namespace mgs::ir
