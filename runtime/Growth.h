// The limit on lengthening a collection or string. It stops a runaway rule long before the machine
// has run out of memory. Making one at a size that is asked for by number is not lengthening.
#pragma once

#include "runtime/Abi.h"

#include <cstdint>

namespace mgs::runtime {

/// Reads `MGS_GROWTH_LIMIT`.
void setUpGrowthLimit();

/// The limit, as it bears on collections of one kind of element.
///
/// Following every element to what it points to would be slow. So elements that hold references are
/// charged for all the small blocks that the program has, up to `mostPointedTo` each.
class Allowance {
public:
  /// For plain items of this size, such as the bytes of a string.
  explicit Allowance(int64_t size) : ownBytes(size) {}
  /// `workspace` is what each element needs besides itself.
  explicit Allowance(const Layout &layout, int64_t workspace = 0)
      : ownBytes(layout.size + workspace),
        mostPointedTo(layout.pointerCount > 0 ? mostPointedToByAny : 0) {}

  /// Fails unless a collection may grow to `length`.
  void check(int64_t length) const {
    if (!surelyFits(length))
      checkClosely(length);
  }

  /// The capacity to give a collection of `length`: `wanted`, or less if the limit is near. Spare
  /// room must stop there, since filling it is not checked.
  int64_t capacity(int64_t length, int64_t wanted) const {
    return surelyFits(wanted) ? wanted : capacityNearLimit(length, wanted);
  }

  /// The same before there are any elements, by which to judge what they point to.
  int64_t firstCapacity(int64_t length, int64_t wanted) const {
    return mostPointedTo > 0 && !surelyFits(wanted) ? length : capacity(length, wanted);
  }

private:
  friend void setUpGrowthLimit();

  static constexpr int64_t megabyte = 1'000'000;
  static constexpr int64_t mostPointedToByAny = 4000;
  static inline int64_t limit = 1000 * megabyte;

  static bool fits(int64_t length, int64_t bytesEach) {
    int64_t bytes = 0;
    return !__builtin_mul_overflow(length, bytesEach, &bytes) && bytes <= limit;
  }

  bool surelyFits(int64_t length) const { return fits(length, ownBytes + mostPointedTo); }
  int64_t bytesEach(int64_t length) const;
  void checkClosely(int64_t length) const;
  int64_t capacityNearLimit(int64_t length, int64_t wanted) const;

  int64_t ownBytes;
  int64_t mostPointedTo = 0;
};

} // namespace mgs::runtime
