#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Closes every function: the values that it uses from the functions around it become its first
/// parameters, and each call or closure of it passes them.
void liftFunctions(Module &module);

} // namespace mgs::ir
