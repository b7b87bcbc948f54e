#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Makes each right side fold over its sequence and `emit` the elements, which is the form that
/// code generation takes. Fusing those folds is what makes a right side write straight to the
/// output.
void emitReplacements(Module &module);

} // namespace mgs::ir
