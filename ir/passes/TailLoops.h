#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Turns a function's tail calls of itself into a loop over the parameters that change.
/// Runs before inlining, since the function is then no longer recursive.
void makeTailLoops(Module &module);

} // namespace mgs::ir
