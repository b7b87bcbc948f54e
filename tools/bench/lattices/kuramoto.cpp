// Kuramoto oscillators, with the fixed frequencies in an array of their own.

#include "../common.h"

#include <cmath>

int main(int, char **argv) {
  const int n = flag(argv, 1);
  std::vector<double> g(n * n), next(n * n), frequency(n * n);
  for (int i = 0; i < n * n; ++i)
    g[i] = noise(2 * i) % 6283 / 1000.0, frequency[i] = noise(2 * i + 1) % 1000 / 1000.0;
  for (int step = flag(argv, 2); step--; g.swap(next))
    for (int r = 0; r < n; ++r) {
      const double *row = &g[r * n], *up = &g[(r + n - 1) % n * n], *down = &g[(r + 1) % n * n];
      for (int c = 0; c < n; ++c) {
        double x = row[c];
        double pull = std::sin(up[c] - x) + std::sin(row[c ? c - 1 : n - 1] - x) +
                      std::sin(row[c + 1 < n ? c + 1 : 0] - x) + std::sin(down[c] - x);
        next[r * n + c] = x + 0.05 * (frequency[r * n + c] + pull);
      }
    }
  double total = 0;
  for (double x : g)
    total += std::cos(x);
  std::printf("%ld\n", int64_t(1e3 * total));
}
