#include "runtime/Random.h"

#include "runtime/Abi.h"

#include <numbers>

namespace mgs::runtime {

int64_t mgs_random_int(int64_t bound) { return static_cast<int64_t>(randomSource.below(bound)); }

double mgs_random_float() { return randomSource.unit(); }

// The Box-Muller transform.
double mgs_random_normal() {
  double radius = std::sqrt(2.0 * randomSource.exponential());
  return radius * std::cos(2.0 * std::numbers::pi * randomSource.unit());
}

} // namespace mgs::runtime
