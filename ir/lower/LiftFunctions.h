#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Is told, at each function that captures one more value, how many are passed in all. That number
/// can grow quadratically.
using CaptureWatch = llvm::function_ref<void(const Function &, std::size_t)>;

/// Closes every function: the values that it uses from the functions around it become its first
/// parameters, and each call or closure of it passes them.
void liftFunctions(Module &module, CaptureWatch watch);

} // namespace mgs::ir
