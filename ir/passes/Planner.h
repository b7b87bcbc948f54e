// The planner's choices. Each looks at every transformation, and either improves its plan or
// records what stands in the way. They run after `emit-replacements`.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// A transformation whose rules all take one element needs no record of what is free. On a
/// sequence or lattice its interior, where every neighbour exists, is split from its rim.
void planStencils(Module &module);

/// Rules that read a sequence from left to right write their output in one pass.
void planScans(Module &module);

/// A stencil over plain values, whose rule has no loop or call, runs a vector at a time.
void planVectors(Module &module);

} // namespace mgs::ir
