// Who holds the references in a value.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Whether the operation takes over the references in one of its operands.
bool consumesOperand(const Op &op, std::size_t index);

/// Whether the result lives off the first operand, or off a global, unless it is retained.
bool isDerived(const Op &op);

/// The value that `value` is a part or a view of, or else itself.
Value *rootOf(Value *value);

} // namespace mgs::ir
