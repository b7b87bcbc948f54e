#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Rewrites rules whose occurrences can never share a position as one rule of one element, which
/// asks of each position whether it plays a part in an occurrence. It applies when each path has
/// fixed offsets, each rule keeps its length, and no element can pass the guards of two items.
void turnPathsIntoStencils(Module &module);

} // namespace mgs::ir
