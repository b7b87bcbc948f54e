// The strategies that draw, and the repetition of those that select one occurrence.
#pragma once

#include "codegen/Emitter.h"

namespace mgs::codegen {

/// Whether `op` is such a transformation, or an iteration that has been planned with its step.
bool hasStrategyLoop(const ir::Op &op);

/// Consumes the collection, and gives the result.
View emitStrategyLoop(Emitter &emitter, const ir::Op &op);

} // namespace mgs::codegen
