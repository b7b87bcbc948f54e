// Seven-point diffusion in a wrapped cube, with the edge columns peeled so that rows vectorise.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<double> g(n * n * n), next(n * n * n);
  for (int64_t i = 0; i < n * n * n; ++i)
    g[i] = noise(i) % 1000;
  auto wrap = [n](int64_t i) { return i < 0 ? n - 1 : i == n ? 0 : i; };
  auto row = [&](int64_t p, int64_t r) { return &g[(wrap(p) * n + wrap(r)) * n]; };
  for (int64_t step = flag(argv, 2); step--; g.swap(next))
    for (int64_t p = 0; p < n; ++p)
      for (int64_t r = 0; r < n; ++r) {
        const double *up = row(p - 1, r), *back = row(p, r - 1), *b = row(p, r);
        const double *front = row(p, r + 1), *down = row(p + 1, r);
        double *__restrict out = &next[(p * n + r) * n];
        auto update = [&](int64_t c, int64_t port, int64_t starboard) {
          double around = up[c] + back[c] + b[port] + b[starboard] + front[c] + down[c];
          out[c] = b[c] + 0.1 * (around - 6.0 * b[c]);
        };
        update(0, n - 1, 1);
        for (int64_t c = 1; c + 1 < n; ++c)
          update(c, c - 1, c + 1);
        update(n - 1, n - 2, 0);
      }
  int64_t total = 0;
  for (double x : g)
    total += static_cast<int64_t>(x * x);
  std::printf("%ld\n", total);
}
