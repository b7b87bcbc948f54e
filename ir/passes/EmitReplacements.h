#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Makes each right side fold over its sequence and `emit` the elements, which is the form that
/// code generation takes.
void emitReplacements(Module &module);

/// Does the same, and fuses those folds, so that a right side writes straight to the output. It
/// goes from the outside in, since a map within a right side can be fused only while it gives a
/// sequence.
void writeThrough(Module &module);

} // namespace mgs::ir
