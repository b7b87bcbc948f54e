#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Moves the operations that do not depend on the current value out of the step of an `iterate`,
/// `fixpoint` or `until`. What is left is often a single `trans`, which the planner can then
/// iterate.
void hoistInvariants(Module &module);

} // namespace mgs::ir
