#pragma once

#include "codegen/Emitter.h"

namespace mgs::codegen {

/// `iterate`, `fixpoint` and `until`.
Fields emitIteration(Emitter &emitter, const ir::Op &op);

} // namespace mgs::codegen
