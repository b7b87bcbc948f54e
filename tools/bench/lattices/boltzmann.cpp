// Lattice Boltzmann with one array for each direction, and a halo so that rows vectorise.

#include "../common.h"

#include <array>

using Site = std::array<double, 9>; // o e n w s ne nw sw se

static inline void moments(const Site &f, double &rho, double &u, double &v) {
  rho = f[0] + f[1] + f[2] + f[3] + f[4] + f[5] + f[6] + f[7] + f[8];
  u = (f[1] + f[5] + f[8] - f[3] - f[6] - f[7]) / rho;
  v = (f[2] + f[5] + f[6] - f[4] - f[7] - f[8]) / rho;
}

static inline Site equilibrium(double rho, double u, double v) {
  auto eq = [&](double weight, double cu) {
    return weight * rho * (1.0 + 3.0 * cu + 4.5 * cu * cu - 1.5 * (u * u + v * v));
  };
  const double a = 1.0 / 9.0, d = 1.0 / 36.0;
  return {eq(4.0 / 9.0, 0), eq(a, u),     eq(a, v),      eq(a, -u),   eq(a, -v),
          eq(d, u + v),     eq(d, v - u), eq(d, -u - v), eq(d, u - v)};
}

int main(int, char **argv) {
  const int64_t n = flag(argv, 1), m = n + 2, plane = m * m;
  const int64_t from[9] = {0, -1, m, 1, -m, m - 1, m + 1, -m + 1, -m - 1};
  std::vector<double> g(9 * plane), next(9 * plane);
  for (int r = 0; r < n; ++r)
    for (int c = 0; c < n; ++c) {
      Site f = equilibrium(1.0, 2 * r < n ? 0.05 : -0.05, 2 * c < n ? 0.002 : -0.002);
      for (int k = 0; k < 9; ++k)
        g[k * plane + (r + 1) * m + c + 1] = f[k];
    }
  for (int step = flag(argv, 2); step--; g.swap(next)) {
    for (int k = 0; k < 9; ++k) {
      double *p = &g[k * plane];
      for (int r = 1; r <= n; ++r)
        p[r * m] = p[r * m + n], p[r * m + n + 1] = p[r * m + 1];
      std::copy_n(p + n * m, m, p), std::copy_n(p + m, m, p + (n + 1) * m);
    }
    for (int64_t r = 1; r <= n; ++r)
#pragma GCC ivdep
      for (int64_t i = r * m + 1; i <= r * m + n; ++i) {
        Site f;
        double rho, u, v;
        for (int k = 0; k < 9; ++k)
          f[k] = g[k * plane + i + from[k]];
        moments(f, rho, u, v);
        Site q = equilibrium(rho, u, v);
        for (int k = 0; k < 9; ++k)
          next[k * plane + i] = f[k] + 1.7 * (q[k] - f[k]);
      }
  }
  double energy = 0, rho, u, v;
  for (int r = 1; r <= n; ++r)
    for (int c = 1; c <= n; ++c) {
      Site f;
      for (int k = 0; k < 9; ++k)
        f[k] = g[k * plane + r * m + c];
      moments(f, rho, u, v), energy += u * u + v * v;
    }
  std::printf("%ld\n", int64_t(1e6 * energy));
}
