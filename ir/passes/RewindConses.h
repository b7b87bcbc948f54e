#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// In `f (x :: s)`, where `s` stays in use, `::` can write into the free room before `s` only once;
/// the next time it must copy. If the call gives a plain value, nothing that it made outlives it,
/// so the room is given back afterwards. A backtracking search then keeps its list on one stack.
void rewindConses(Module &module);

} // namespace mgs::ir
