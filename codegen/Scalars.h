#pragma once

#include "codegen/Code.h"

namespace mgs::codegen {

/// Whether the operation is arithmetic, or a comparison of numbers or bools.
bool isScalarOp(const ir::Op &op);

/// Such an operation on scalars or on vectors. Ints may be narrower than 64 bits.
Value *emitScalarOp(Code &code, ir::Opcode opcode, FieldsRef operands);

/// The inverse of `rank`.
Value *floatOfRank(Code &code, Value *rank);

/// `element` in place of the scalar type of `shape`, which may be a vector.
inline llvm::Type *shapedLike(const Value *shape, llvm::Type *element) {
  return shape->getType()->getWithNewType(element);
}

} // namespace mgs::codegen
