#pragma once

#include "codegen/Emitter.h"

namespace mgs::codegen {

Fields emitCollectionOp(Emitter &emitter, const ir::Op &op);

/// Consumes a sequence, and gives its elements as the set or bag of `type`.
View emitSort(Code &code, const ir::Type *type, View sequence);

} // namespace mgs::codegen
