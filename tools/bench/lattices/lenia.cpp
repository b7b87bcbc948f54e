// Lenia by direct convolution over a padded copy of the grid.

#include "../common.h"

#include <cmath>

static double bell(double x, double mean, double spread) {
  double z = (x - mean) / spread;
  return std::exp(-(z * z) / 2.0);
}

int main(int, char **argv) {
  const int n = flag(argv, 1), R = 13, m = n + 2 * R;

  struct Tap {
    int offset;
    double weight;
  };

  std::vector<Tap> kernel;
  double total = 0, mass = 0;
  for (int i = -R; i <= R; ++i)
    for (int j = -R; j <= R; ++j)
      if (double d = std::sqrt(i * i + j * j) / R; d < 1)
        kernel.push_back({i * m + j, bell(d, 0.5, 0.15)}), total += kernel.back().weight;
  for (Tap &tap : kernel)
    tap.weight /= total;
  std::vector<double> g(n * n), padded(m * m);
  for (int i = 0; i < n * n; ++i)
    g[i] = noise(i) % 300 / 1000.0;
  for (int step = flag(argv, 2); step--;) {
    for (int r = 0; r < m; ++r)
      for (int c = 0; c < m; ++c)
        padded[r * m + c] = g[(r - R + n) % n * n + (c - R + n) % n];
    for (int r = 0; r < n; ++r)
      for (int c = 0; c < n; ++c) {
        double u = 0, &x = g[r * n + c];
        for (Tap tap : kernel)
          u += tap.weight * padded[(r + R) * m + c + R + tap.offset];
        x = std::max(0.0, std::min(1.0, x + 0.1 * (2.0 * bell(u, 0.15, 0.017) - 1.0)));
      }
  }
  for (double x : g)
    mass += x;
  std::printf("%ld\n", int64_t(1e3 * mass));
}
