#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Inlines calls, copies a function that is not inlined for the closures that it is given, and
/// replaces top-level constants and closures by their definitions, simplifying as it goes.
/// Afterwards `fixpoint t`, `map f` and a user's own combinators are direct loops.
void inlineCalls(Module &module);

} // namespace mgs::ir
