#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Removes the length check of each rule whose right side is provably as long as its pattern.
/// Runs before fusion, which needs a right side that nothing else looks at.
void proveLengths(Module &module);

} // namespace mgs::ir
