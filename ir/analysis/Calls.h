// Which functions call which.
#pragma once

#include "ir/IR.h"

#include <llvm/ADT/SetVector.h>

namespace mgs::ir {

using Functions = llvm::SetVector<const Function *>;

/// Visits each call to a function that is not earlier in `order`. Every cycle of calls has one.
void forEachBackwardCall(llvm::ArrayRef<Function *> order,
                         llvm::function_ref<void(Function &caller, Function &callee)> visit);

/// The `functions`, those called from the regions of the chosen operations, and all their callees.
Functions calledWithin(const Module &module, bool (*isChosen)(const Op &),
                       Functions functions = {});

/// The functions that worker threads may run.
Functions calledOnWorkers(const Module &module);

} // namespace mgs::ir
