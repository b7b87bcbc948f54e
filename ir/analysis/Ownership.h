// Who holds the references in a value.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

inline bool holdsReferences(const Value *value) { return value->type->holdsReferences(); }

/// Whether the operation takes over the references in one of its operands.
bool consumesOperand(const Op &op, std::size_t index);

/// Whether the result lives off the first operand, or off a global, unless it is retained.
bool isDerived(const Op &op);

/// The value that `value` is a part or a view of, or else itself.
Value *rootOf(Value *value);

/// Whether the operation only puts its operands together, so that it is constant if they are.
inline bool makesData(const Op &op) {
  return op.is(Opcode::Tuple) || op.is(Opcode::Construct) || op.is(Opcode::Elements);
}

inline constexpr std::size_t maxSmallElements = 64;

/// Whether the collection has a few elements, each at hand.
bool isSmall(const Value *value);

/// Whether an update of the value may take much longer if something else still refers to it.
bool isDearToCopy(const Value *value);

} // namespace mgs::ir
