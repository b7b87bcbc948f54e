#pragma once

#include <cstddef>

namespace mgs::runtime {

/// Two hundred bytes for each of ten million frames, unless memory is short.
size_t stackBytesFor(size_t memory);

[[noreturn]] void stackOverflow();

/// Calls `body` on a stack of `bytes`, or of less if that would leave the heap too little. Calls
/// may nest. `onOverflow` runs in a signal handler, and must end the process.
void runOnLargeStack(void (*body)(), size_t bytes, void (*onOverflow)() = stackOverflow);

} // namespace mgs::runtime
