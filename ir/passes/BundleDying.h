#pragma once

#include "ir/Walk.h"

namespace mgs::ir {

/// Each arm of a branch releases the values that die in the others, so many of both would take
/// quadratic code. If so, this appends a tuple of those that it can to the builder's block, makes
/// the arms read them from it, and returns it.
Op *bundleDying(Builder &builder, Op &branch, llvm::SetVector<Value *> dying);

} // namespace mgs::ir
