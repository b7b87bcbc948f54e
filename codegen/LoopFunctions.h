// A loop gets a function of its own for one of two reasons.
//
// Under `-g` each transformation has one, named after its definition, since a profiler counts time
// by symbol. And a planned loop may emit its regions several times, so the code of nested ones
// would grow exponentially: after a few copies of a loop, the others call one function that they
// share.
#pragma once

#include "codegen/Emitter.h"

namespace mgs::codegen {

/// Emits the operation in place, or a call to a function that does it.
Fields emitInPlaceOrCall(Emitter &e, const ir::Op &op);

} // namespace mgs::codegen
