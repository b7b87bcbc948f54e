// SplitMix64 (Steele, Lea and Flood, "Fast splittable pseudorandom number generators", OOPSLA
// 2014): the n-th number is a hash of the seed and n. Only the main thread draws, so one seed gives
// one result at any thread count.
#pragma once

#include <cmath>
#include <cstdint>

namespace mgs::runtime {

/// Layers of equal area that cover the curve e^-x (Marsaglia and Tsang's ziggurat method). A point
/// of one layer that lies below the next is under the curve, which nearly every point is.
struct Ziggurat {
  static constexpr uint64_t layers = 256;

  Ziggurat();

  /// The corner of each layer that lies on the curve.
  double widths[layers + 1], heights[layers + 1];
};

extern const Ziggurat ziggurat;

class Random {
public:
  /// The seed is hashed, so that neighbouring seeds start far apart.
  void seed(uint64_t value) { counter = mix(value); }

  uint64_t bits() { return mix(counter += 0x9E3779B97F4A7C15); }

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
  double normal();

  /// The sum of `count` exponentials, in constant time.
  double sumOfExponentials(int64_t count);

private:
  static double toUnit(uint64_t drawn) { return static_cast<double>(drawn >> 11) * 0x1p-53; }
  double exponentialPastCore(uint64_t layer, double x);

  static uint64_t mix(uint64_t z) {
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return z ^ z >> 31;
  }

  uint64_t counter = 0;
};

inline Random randomSource;

} // namespace mgs::runtime
