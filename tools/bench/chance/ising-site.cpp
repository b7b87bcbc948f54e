// Metropolis at one random site at a time, in place.

#include "../chance.h"

int main(int, char **argv) {
  const int n = flag(argv, 1);
  const double temperature = 2.0;
  std::vector<int8_t> g(n * n, 1);
  Random random;
  for (int64_t k = flag(argv, 2) * n * n; k--;) {
    int r = random.below(n), c = random.below(n);
    int around = g[(r ? r - 1 : n - 1) * n + c] + g[(r + 1 < n ? r + 1 : 0) * n + c] +
                 g[r * n + (c ? c - 1 : n - 1)] + g[r * n + (c + 1 < n ? c + 1 : 0)];
    int cost = 2 * g[r * n + c] * around;
    if (cost <= 0 || random.uniform() < std::exp(-cost / temperature))
      g[r * n + c] *= -1;
  }
  double total = 0;
  for (int8_t s : g)
    total += s;
  printNear(total / (n * n), 0.9113, 0.025);
}
