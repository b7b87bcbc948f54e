#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Checks scopes, types and the placing of `continue` and `emit`. Describes the first fault.
std::optional<std::string> verify(const Module &module);

} // namespace mgs::ir
