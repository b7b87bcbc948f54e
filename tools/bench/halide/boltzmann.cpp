// The input and checksum of boltzmann.mgs, around Halide's pipeline.

#include "torus.h"

int main(int, char **argv) {
  const int n = flag(argv, 1);
  Torus fluid(boltzmannLayout(n));
  for (int r = 0; r < n; ++r)
    for (int c = 0; c < n; ++c) {
      const double u = 2 * r < n ? 0.05 : -0.05, v = 2 * c < n ? 0.002 : -0.002;
      const double along[] = {0, u, v, -u, -v, u + v, v - u, -u - v, u - v};
      for (int k = 0; k < 9; ++k) {
        const double weight = k == 0 ? 4.0 / 9.0 : k < 5 ? 1.0 / 9.0 : 1.0 / 36.0, cu = along[k];
        fluid.at(r, c, k) = weight * (1.0 + 3.0 * cu + 4.5 * cu * cu - 1.5 * (u * u + v * v));
      }
    }
  fluid.advance(flag(argv, 2));
  double energy = 0;
  for (int r = 0; r < n; ++r)
    for (int c = 0; c < n; ++c) {
      auto f = [&](int k) { return fluid.at(r, c, k); };
      const double rho = f(0) + f(1) + f(2) + f(3) + f(4) + f(5) + f(6) + f(7) + f(8);
      const double u = (f(1) + f(5) + f(8) - f(3) - f(6) - f(7)) / rho;
      const double v = (f(2) + f(5) + f(6) - f(4) - f(7) - f(8)) / rho;
      energy += u * u + v * v;
    }
  std::printf("%ld\n", static_cast<int64_t>(1e6 * energy));
}
