#pragma once

#include "codegen/Emitter.h"

namespace mgs::codegen {

/// A fold over a collection, a range or the neighbours of a position.
Fields emitFold(Emitter &emitter, const ir::Op &op);

} // namespace mgs::codegen
