#include "runtime/Random.h"

#include "runtime/Abi.h"

#include <numbers>

namespace mgs::runtime {

Ziggurat::Ziggurat() {
  // The lowest layer includes the tail, which starts where the top layer then comes out right.
  constexpr double tailStart = 7.69711747013104972;
  widths[0] = tailStart + 1;
  widths[1] = tailStart;
  double area = widths[0] * std::exp(-tailStart);
  for (uint64_t layer = 1; layer + 1 < layers; ++layer)
    widths[layer + 1] = -std::log(std::exp(-widths[layer]) + area / widths[layer]);
  widths[layers] = 0;
  for (uint64_t layer = 0; layer <= layers; ++layer)
    heights[layer] = std::exp(-widths[layer]);
}

const Ziggurat ziggurat;

double Random::exponentialPastCore(uint64_t layer, double x) {
  if (layer == 0)
    return ziggurat.widths[1] + exponential();
  double bottom = ziggurat.heights[layer];
  return bottom + unit() * (ziggurat.heights[layer + 1] - bottom) < std::exp(-x) ? x
                                                                                 : exponential();
}

// The Box-Muller transform.
double Random::normal() {
  double radius = std::sqrt(2.0 * exponential());
  return radius * std::cos(2.0 * std::numbers::pi * unit());
}

// It has the gamma distribution, which Marsaglia and Tsang draw as the cube of a normal.
double Random::sumOfExponentials(int64_t count) {
  constexpr int64_t worthAdding = 16;
  if (count <= worthAdding) {
    double sum = 0;
    while (count-- > 0)
      sum += exponential();
    return sum;
  }
  const double shape = static_cast<double>(count) - 1.0 / 3.0;
  for (;;) {
    double x = normal();
    double root = 1 + x / std::sqrt(9 * shape);
    double cube = root * root * root;
    if (root > 0 && -exponential() < x * x / 2 + shape * (1 - cube + std::log(cube)))
      return shape * cube;
  }
}

int64_t mgs_random_int(int64_t bound) { return static_cast<int64_t>(randomSource.below(bound)); }

double mgs_random_float() { return randomSource.unit(); }

double mgs_random_normal() { return randomSource.normal(); }

} // namespace mgs::runtime
