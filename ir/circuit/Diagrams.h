#pragma once

#include "ir/circuit/Logic.h"

namespace mgs::ir {

/// Whether a wire is false whatever the inputs are. Gives false too if that is too hard to decide.
bool isProvablyFalse(const Logic &logic, Wire wire);

} // namespace mgs::ir
