#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Moves a fold that is the same for every element, such as `sum self`, out of a rule and before
/// its transformation. Part of `hoist`.
void hoistFromRules(Module &module);

} // namespace mgs::ir
