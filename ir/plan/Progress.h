#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Chooses the iterations and `gillespie` runs that count their steps where the runtime can see
/// them. Those that only ever run within another, or that a worker thread may run, are left alone.
/// A step of a few instructions would feel the counting, so such steps are counted in strips.
void planProgress(Module &module);

} // namespace mgs::ir
