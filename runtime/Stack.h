#pragma once

#include <cstddef>

namespace mgs::runtime {

/// Two hundred bytes for each of ten million frames, unless memory is short.
size_t stackBytesFor(size_t memory);

/// Calls `body` on a stack of `bytes`, whose overflow is reported as a run-time error.
void runOnLargeStack(void (*body)(), size_t bytes);

} // namespace mgs::runtime
