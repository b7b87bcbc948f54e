#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Is told how many values a function captures, each time that grows. Bundles keep the number low,
/// unless many recursive functions are nested and the inner ones call the outer.
using CaptureWatch = llvm::function_ref<void(const Function &, std::size_t)>;

/// Closes every function: the values that it uses from the functions around it become its first
/// parameters, and each call or closure of it passes them.
void liftFunctions(Module &module, CaptureWatch watch);

} // namespace mgs::ir
