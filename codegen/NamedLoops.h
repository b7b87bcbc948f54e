// Under `-g` each transformation's loop is a function of its own, named after its definition, since
// a profiler counts time by symbol. That costs one call for each application.
#pragma once

#include "codegen/Emitter.h"

namespace mgs::codegen {

/// The transformation that an operation applies, once or in a loop planned with it; or null.
const ir::Op *transformationRunBy(const ir::Op &op);

/// Emits such an operation into a new function, and calls that.
Fields emitNamedLoop(Emitter &outer, const ir::Op &op);

} // namespace mgs::codegen
