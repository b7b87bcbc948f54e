#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Removes the operations that have no effect and whose values nothing uses.
void removeDeadOps(const Module &module, Function &function);

/// Removes the functions that no phrase reaches and the globals that nothing loads.
void removeDeadDefinitions(Module &module);

} // namespace mgs::ir
