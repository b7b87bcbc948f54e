// The order in which the steps of an iterated kernel are taken.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace mgs::runtime {

/// A range of columns.
struct Window {
  int64_t first = INT64_MAX;
  int64_t end = 0;

  bool isEmpty() const { return first >= end; }
  Window unite(Window other) const {
    return {std::min(first, other.first), std::max(end, other.end)};
  }
};

/// For each band, the columns that the last step may have changed.
struct Changes {
  std::vector<Window> bands;
  int64_t stepsTaken = 0;
};

class DoubleBuffer;

/// Takes a block of `steps` from the buffer's current copy, and brings `changes` up to date.
/// Returns false if a check failed, which spoils the current copy too unless the block is one step.
bool runBlock(DoubleBuffer &buffer, int64_t steps, Changes &changes);

} // namespace mgs::runtime
