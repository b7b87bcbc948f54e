// The limit on lengthening a collection or string. It stops a runaway rule long before the machine
// has run out of memory. Making one at a size that is asked for by number is not lengthening.
#pragma once

#include <cstdint>

namespace mgs::runtime {
namespace detail {

inline constexpr int64_t megabyte = 1'000'000;
inline int64_t growthLimit = 1000 * megabyte;

inline bool isWithinGrowthLimit(int64_t count, int64_t size) {
  int64_t bytes = 0;
  return !__builtin_mul_overflow(count, size, &bytes) && bytes <= growthLimit;
}

[[noreturn]] void failForGrowth();

} // namespace detail

/// Reads `MGS_GROWTH_LIMIT`.
void setUpGrowthLimit();

/// Fails unless something may grow to `count` parts of `size` bytes.
inline void checkGrowth(int64_t count, int64_t size) {
  if (!detail::isWithinGrowthLimit(count, size))
    detail::failForGrowth();
}

/// `count`, or fewer if the limit requires. Spare room must stop there, since filling it is not
/// checked.
inline int64_t cappedCapacity(int64_t count, int64_t size) {
  return detail::isWithinGrowthLimit(count, size) ? count : detail::growthLimit / size;
}

} // namespace mgs::runtime
