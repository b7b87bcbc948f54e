#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Moves a fold, a `size` or a map into the code that makes its collection, so that the collection
/// is never built. It understands literals, `::`, `@`, branches, ranges, `init`, elementwise
/// transformations and neighbourhoods. Runs after inlining, which brings the two together.
void fuse(Module &module);

/// The weight past which each function is not unrolled further, set when fusion first meets it.
using Ceilings = llvm::DenseMap<const Function *, std::size_t>;

/// The same as `fuse`, for only the folds that emit the values of a right side.
void fuseEmittingFolds(Module &module, Ceilings &ceilings);

} // namespace mgs::ir
