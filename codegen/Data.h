// Making and taking apart tuples, variants and records.
#pragma once

#include "codegen/Code.h"

namespace mgs::codegen {

Fields project(Code &code, const ir::Type *tuple, FieldsRef fields, std::size_t index);
Fields construct(Code &code, const ir::Type *data, std::size_t constructor, FieldsRef payload);
Value *tagOf(Code &code, const ir::Type *data, FieldsRef fields);
Fields payloadOf(Code &code, const ir::Type *data, FieldsRef fields, std::size_t constructor);

/// Branches on the constructor of a value, and gives `arm`'s result for it.
Fields byConstructor(Code &code, const ir::Type *data, FieldsRef fields,
                     llvm::function_ref<Fields(std::size_t constructor)> arm);

} // namespace mgs::codegen
