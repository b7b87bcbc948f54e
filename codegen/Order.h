// The total order, generated for each type.
#pragma once

#include "codegen/Code.h"

namespace mgs::codegen {

/// Gives -1, 0 or 1.
Value *emitCompare(Code &code, const ir::Type *type, FieldsRef a, FieldsRef b);

/// Whether the two are the same in the total order. For a plain type they may be vectors.
Value *emitSame(Code &code, const ir::Type *type, FieldsRef a, FieldsRef b);

/// The function that the runtime calls to compare two values at their addresses.
llvm::Function *comparatorInMemory(Unit &unit, const ir::Type *type);

} // namespace mgs::codegen
