#pragma once

#include <cstddef>

namespace mgs::runtime {

/// Calls `body` on a stack of `bytes`, whose overflow is reported as a run-time error.
void runOnLargeStack(void (*body)(), size_t bytes);

} // namespace mgs::runtime
