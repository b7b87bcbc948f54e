// The reversible reaction A + B <-> C by Gillespie's direct method, on one count.

#include "../common.h"

#include <cmath>
#include <random>

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::mt19937_64 engine;
  auto uniform = [&] { return (engine() >> 11) * 0x1p-53; };
  int64_t bound = 0;
  for (double left = flag(argv, 2);;) {
    double bind = 2.0 / n * (n - bound) * (n - bound), total = bind + bound;
    if ((left += std::log(1.0 - uniform()) / total) < 0)
      break;
    bound += uniform() * total < bind ? 1 : -1;
  }
  std::puts(std::abs(bound - n / 2.0) < 6.0 * std::sqrt(n / 6.0) ? "true" : "false");
}
