// Making and taking apart tuples, variants and records.
#pragma once

#include "codegen/Code.h"

namespace mgs::codegen {

/// `items` are the fields of each item in turn.
Fields makeTuple(Code &code, const ir::Type *tuple, FieldsRef items);
Fields project(Code &code, const ir::Type *tuple, FieldsRef fields, std::size_t index);
// These consume a boxed tuple, and change it in place if they can.
Value *vacate(Code &code, const ir::Type *tuple, Value *box, std::size_t index);
Value *put(Code &code, const ir::Type *tuple, Value *box, std::size_t index, FieldsRef item);

Fields construct(Code &code, const ir::Type *data, std::size_t constructor, FieldsRef payload);
Value *tagOf(Code &code, const ir::Type *data, FieldsRef fields);
Fields payloadOf(Code &code, const ir::Type *data, FieldsRef fields, std::size_t constructor);

/// A value with many references is released by a shared function, since each takes a branch.
void releaseValue(Code &code, const ir::Type *type, FieldsRef fields);

/// Branches on the number of one of the type's constructors, and gives `arm`'s result for it.
Fields byTag(Code &code, const ir::Type *data, Value *tag,
             llvm::function_ref<Fields(std::size_t constructor)> arm);
/// The same, for the constructor of a value.
Fields byConstructor(Code &code, const ir::Type *data, FieldsRef fields,
                     llvm::function_ref<Fields(std::size_t constructor)> arm);

} // namespace mgs::codegen
