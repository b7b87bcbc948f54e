#pragma once

#include "frontend/Diagnostics.h"
#include "ir/IR.h"

namespace mgs::ir {

/// Warns of each rule that is a structural error whenever it matches, because it is used on a fixed
/// shape and must change the length. Runs before any pass, so every level gives the same warnings.
void checkShapes(const Module &module, Diagnostics &diagnostics);

} // namespace mgs::ir
