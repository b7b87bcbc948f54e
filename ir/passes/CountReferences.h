#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Inserts `retain` and `release`, so that the last use of a value moves it and each is freed as
/// soon as it is dead. Nothing is left to do after a tail call. No later pass may move code.
void countReferences(Module &module);

} // namespace mgs::ir
