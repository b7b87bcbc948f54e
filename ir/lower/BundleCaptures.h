#pragma once

#include "ir/Walk.h"

namespace mgs::ir {

/// For each function, the values that it takes out of a bundle, and what stands for each.
using Unbundled = llvm::DenseMap<const Function *, Substitution>;

/// Puts the oldest captures of a function that has many into a tuple, which it captures instead.
/// Its uses of those values are left for `liftFunctions` to replace.
Unbundled bundleCaptures(Module &module);

} // namespace mgs::ir
