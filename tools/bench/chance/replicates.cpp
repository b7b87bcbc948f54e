// Replicates of a dimerisation by the direct method, on two counts.

#include "../chance.h"

#include <array>

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  Random random;
  std::vector<std::array<int64_t, 50>> runs(n);
  for (auto &run : runs) {
    int64_t p = 100, p2 = 0, sample = 0;
    for (double t = 0;;) {
      double bind = 0.0005 * p * (p - 1), total = bind + 0.01 * p2;
      t += random.wait(total);
      while (sample < 50 && sample + 1 < t)
        run[sample++] = p2;
      if (sample == 50)
        break;
      int change = random.uniform() * total < bind ? 1 : -1;
      p2 += change, p -= 2 * change;
    }
  }
  double sum = 0;
  for (auto &run : runs)
    for (int64_t x : run)
      sum += x;
  std::puts(std::abs(sum / n / 1468.8 - 1) < 0.01 ? "true" : "false");
}
