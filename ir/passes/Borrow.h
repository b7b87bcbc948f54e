#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Marks as borrowed the parameters that a function only reads, so that a call changes no count.
/// A parameter stays owned where borrowing would leave work to do after a tail call.
void borrowParameters(Module &module);

} // namespace mgs::ir
