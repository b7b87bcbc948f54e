#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Chooses the iterations and `gillespie` runs that count their steps where the runtime can see
/// them. Three kinds are left alone: those that only ever run within another; those that a worker
/// thread may run; and those that may be started again and again and be over in nanoseconds.
/// A step of a few instructions would feel the counting, so such steps are counted in strips.
void planProgress(Module &module);

} // namespace mgs::ir
