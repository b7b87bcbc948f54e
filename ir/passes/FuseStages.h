#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Makes one sweep of a stencil and the `map2` that alone reads its result, on a lattice or
/// sequence. Runs once right sides emit their values, and after `hoist` has taken the folds out of
/// them.
void fuseStages(Module &module);

} // namespace mgs::ir
