// Golly's run-length format, and the plain text of `.cells` files.
#pragma once

#include "runtime/files/Text.h"

#include <cstdint>
#include <functional>

namespace mgs::runtime {

struct PatternSize {
  int64_t height = 0, width = 0;
};

/// Neighbouring cells of one row, in the same state other than zero.
struct LiveRun {
  int64_t row, column, length, state;
};

inline constexpr int64_t maxPatternCells = int64_t{1} << 28;

// States from 1 to 24 are the letters A to X. Each prefix from p onwards adds 24 more.
inline constexpr int64_t statesPerPrefix = 24;
inline constexpr int64_t highestState = 255;

/// Keeps nothing, so a pattern can be checked and measured before any memory is taken for it.
PatternSize parsePattern(const Text &text, const std::function<void(LiveRun)> &onRun);

} // namespace mgs::runtime
