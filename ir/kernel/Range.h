// Bounds on ints.
#pragma once

#include "ir/Fields.h"
#include "ir/IR.h"

namespace mgs::ir::kernel {

struct Range {
  std::int64_t least = INT64_MIN, greatest = INT64_MAX;

  bool operator==(const Range &) const = default;
  bool isFull() const { return *this == Range(); }
  bool contains(Range other) const { return least <= other.least && other.greatest <= greatest; }
  /// Whether it has at most this many values.
  bool hasAtMost(std::uint64_t count) const {
    return static_cast<std::uint64_t>(greatest) - static_cast<std::uint64_t>(least) < count;
  }
  Range unitedWith(Range other) const {
    return {std::min(least, other.least), std::max(greatest, other.greatest)};
  }
  /// Where the two have nothing in common, the code is never reached, and any value will do.
  Range narrowedTo(Range other) const {
    const std::int64_t low = std::clamp(other.least, least, greatest);
    return {low, std::clamp(other.greatest, low, greatest)};
  }

  /// The narrowest lanes that hold it in two's complement: 8, 16, 32 or 64.
  unsigned laneBits() const;
  /// The number of bit planes that hold each value less the least.
  unsigned digits() const;
};

/// The values that a field can have, with a bool as 0 or 1.
Range rangeOf(const Field &field);

/// The values that an operation on ints can give. One with one operand gets it twice.
Range rangeOf(Opcode opcode, Range left, Range right);

} // namespace mgs::ir::kernel
