// Jacobi relaxation of the interior, between two arrays.

#include "../common.h"

#include <cmath>

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<double> g(n * n);
  for (int64_t i = 0; i < n * n; ++i)
    g[i] = static_cast<double>(noise(i) % 1000);
  std::vector<double> next = g;
  for (int64_t step = flag(argv, 2); step--; g.swap(next))
    for (int64_t r = 1; r + 1 < n; ++r) {
      const double *b = &g[r * n];
      double *__restrict out = &next[r * n];
      for (int64_t c = 1; c + 1 < n; ++c)
        out[c] = 0.25 * (b[c - n] + b[c + n] + b[c - 1] + b[c + 1]);
    }
  int64_t total = 0;
  for (double x : g)
    total += std::llround(x);
  std::printf("%ld\n", total);
}
