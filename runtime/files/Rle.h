// Golly's run-length format, and the plain text of `.cells` files.
#pragma once

#include "runtime/files/Text.h"

#include <cstdint>
#include <vector>

namespace mgs::runtime {

/// A grid of states, held as runs, so that its size is known before its memory is taken.
struct CellPattern {
  struct Run {
    int64_t row, column, length, state;
  };

  int64_t height = 0, width = 0;
  /// Every other cell is zero.
  std::vector<Run> runs;
};

inline constexpr int64_t maxPatternCells = int64_t{1} << 28;

// States from 1 to 24 are the letters A to X. Each prefix from p onwards adds 24 more.
inline constexpr int64_t statesPerPrefix = 24;
inline constexpr int64_t highestState = 255;

CellPattern parsePattern(const Text &text);

} // namespace mgs::runtime
