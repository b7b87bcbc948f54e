#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Makes the last phrase that can use a top-level value take it, so that it can be updated in place
/// and its memory does not outlive its use. Runs once no more code is moved between functions.
void moveGlobals(Module &module);

} // namespace mgs::ir
