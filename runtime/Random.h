// The n-th random number is a hash of the seed and n; see `SplitMix`. Only the main thread draws
// from `randomSource`. A rule that other threads run takes one key from it, and hashes its draws
// from that. So one seed gives one result at any thread count.
#pragma once

#include "runtime/Abi.h"
#include <cmath>

#include <cstdint>

namespace mgs::runtime {

/// Layers of equal area that cover a falling curve (Marsaglia and Tsang's ziggurat method). A point
/// of one layer that lies below the next is under the curve, which nearly every point is.
struct Ziggurat {
  static constexpr uint64_t layers = 256;

  /// The lowest layer includes the tail, which starts where the top layer then comes out right.
  Ziggurat(double (*curve)(double), double (*inverse)(double), double tailStart, double tailArea);

  /// The corner of each layer that lies on the curve.
  double widths[layers + 1], heights[layers + 1];
};

/// Under e^-x, and under e^(-x^2 / 2).
extern const Ziggurat ziggurat, normalZiggurat;

class Random {
public:
  explicit constexpr Random(uint64_t key = 0) : counter(key) {}

  /// The seed is hashed, so that neighbouring seeds start far apart.
  void seed(uint64_t value) { counter = mix(value); }

  uint64_t bits() { return mix(counter += SplitMix::step); }

  /// Uniform in [0, 1).
  double unit() { return toUnit(bits()); }

  /// Uniform in 0 to `bound` - 1, by Lemire's multiplication with rejection.
  uint64_t below(uint64_t bound) {
    for (;;) {
      __uint128_t product = __uint128_t{bits()} * bound;
      auto fraction = static_cast<uint64_t>(product);
      if (fraction >= bound || fraction >= -bound % bound)
        return static_cast<uint64_t>(product >> 64);
    }
  }

  /// Exponential with mean 1.
  double exponential() {
    uint64_t drawn = bits();
    uint64_t layer = drawn % Ziggurat::layers;
    double x = toUnit(drawn) * ziggurat.widths[layer];
    return x < ziggurat.widths[layer + 1] ? x : exponentialPastCore(layer, x);
  }

  /// Standard normal.
  double normal() { return normalFrom(bits()); }
  /// The same, drawing further bits only in the rare case that these are not enough.
  double normalFrom(uint64_t drawn);

  /// The sum of `count` exponentials, in constant time.
  double sumOfExponentials(int64_t count);

private:
  static double toUnit(uint64_t drawn) { return static_cast<double>(drawn >> 11) * 0x1p-53; }
  double exponentialPastCore(uint64_t layer, double x);

  static uint64_t mix(uint64_t z) {
    for (auto [shift, factor] : SplitMix::rounds)
      z = (z ^ z >> shift) * factor;
    return z;
  }

  uint64_t counter;
};

inline Random randomSource;

} // namespace mgs::runtime
