#pragma once

#include "codegen/Code.h"

namespace mgs::codegen {

/// Appends the value, written as source, to the runtime's text buffer.
void emitShow(Code &code, const ir::Type *type, FieldsRef value);

/// The runtime's `ShowElement` for a type.
llvm::Function *showInMemory(Unit &unit, const ir::Type *type);

} // namespace mgs::codegen
