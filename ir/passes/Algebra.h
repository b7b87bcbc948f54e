#pragma once

#include "ir/Builder.h"

namespace mgs::ir {

/// Adds an operation to the current block, after simplifying it in turn.
using AddSimplified = llvm::function_ref<Value *(Opcode, const Type *, Values)>;

/// A simpler value that equals an operation without regions, or null.
Value *simplifyAlgebraically(Builder &builder, const Op &op, AddSimplified add);

} // namespace mgs::ir
