#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Rewrites as `iterate` or `fixpoint` the loops that apply one transformation again and again: a
/// recursion that counts up or down, one that stops when nothing changes, and a fold over a range
/// that ignores its index.
void findIterations(Module &module);

} // namespace mgs::ir
