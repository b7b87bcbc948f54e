// Jacobi sweeps that find the largest residual as they go.

#include "../common.h"

#include <cmath>

int main(int, char **argv) {
  const int n = flag(argv, 1);
  std::vector<double> g(n * n);
  std::fill_n(g.begin(), n, 1.0);
  std::vector<double> next = g;
  int sweeps = 0;
  for (;; g.swap(next), ++sweeps) {
    double residual = 0;
    for (int r = 1; r + 1 < n; ++r)
      for (int i = r * n + 1; i < r * n + n - 1; ++i) {
        next[i] = (g[i - n] + g[i - 1] + g[i + 1] + g[i + n]) / 4.0;
        residual = std::max(residual, std::abs(next[i] - g[i]));
      }
    if (residual < 1e-5)
      break;
  }
  double total = 0;
  for (double x : g)
    total += x;
  std::printf("(%d, %ld)\n", sweeps, int64_t(1e3 * total));
}
