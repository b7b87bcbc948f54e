#include "runtime/Random.h"

#include "runtime/Abi.h"

#include <bit>
#include <numbers>

namespace mgs::runtime {

namespace {

constexpr double exponentialTail = 7.69711747013104972, normalTail = 3.65415288536100880;

double bell(double x) { return std::exp(-x * x / 2); }

} // namespace

Ziggurat::Ziggurat(double (*curve)(double), double (*inverse)(double), double tailStart,
                   double tailArea) {
  const double area = tailStart * curve(tailStart) + tailArea;
  widths[0] = area / curve(tailStart);
  widths[1] = tailStart;
  for (uint64_t layer = 1; layer + 1 < layers; ++layer)
    widths[layer + 1] = inverse(curve(widths[layer]) + area / widths[layer]);
  widths[layers] = 0;
  for (uint64_t layer = 0; layer <= layers; ++layer)
    heights[layer] = curve(widths[layer]);
}

const Ziggurat ziggurat([](double x) { return std::exp(-x); },
                        [](double y) { return -std::log(y); }, exponentialTail,
                        std::exp(-exponentialTail));

const Ziggurat normalZiggurat(
    bell, [](double y) { return std::sqrt(-2 * std::log(y)); }, normalTail,
    std::sqrt(std::numbers::pi / 2) * std::erfc(normalTail / std::numbers::sqrt2));

double Random::exponentialPastCore(uint64_t layer, double x) {
  if (layer == 0)
    return ziggurat.widths[1] + exponential();
  double bottom = ziggurat.heights[layer];
  return bottom + unit() * (ziggurat.heights[layer + 1] - bottom) < std::exp(-x) ? x
                                                                                 : exponential();
}

double Random::normalFrom(uint64_t drawn) {
  for (;; drawn = bits()) {
    const uint64_t layer = drawn % Ziggurat::layers;
    auto withSign = [&](double size) {
      return std::bit_cast<double>(std::bit_cast<uint64_t>(size) | drawn / Ziggurat::layers << 63);
    };
    const double x = toUnit(drawn) * normalZiggurat.widths[layer];
    if (x < normalZiggurat.widths[layer + 1])
      return withSign(x);
    // Marsaglia's method for the tail.
    while (layer == 0)
      if (const double beyond = exponential() / normalTail; 2 * exponential() > beyond * beyond)
        return withSign(normalTail + beyond);
    const double bottom = normalZiggurat.heights[layer];
    if (bottom + unit() * (normalZiggurat.heights[layer + 1] - bottom) < bell(x))
      return withSign(x);
  }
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
int64_t mgs_random_key() { return static_cast<int64_t>(randomSource.bits()); }

int64_t mgs_keyed_int(int64_t bits, int64_t bound) {
  return static_cast<int64_t>(Random(bits).below(bound));
}

double mgs_keyed_normal(int64_t bits) { return Random(bits).normalFrom(bits); }

} // namespace mgs::runtime
