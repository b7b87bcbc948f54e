#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Turns a function's tail calls of itself into a loop over the parameters that change, and
/// likewise the calls whose int result is only added or multiplied in, as in `1 + length (rest c)`.
/// Runs before inlining, since the function is then no longer recursive.
/// A huge function keeps its tail calls, and accumulates through a helper.
void makeTailLoops(Module &module);

} // namespace mgs::ir
