// Heat diffusion on a torus, with the edge columns peeled so that rows vectorise.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<double> g(n * n), next(n * n);
  for (int64_t i = 0; i < n * n; ++i)
    g[i] = noise(i) % 1000;
  for (int64_t step = flag(argv, 2); step--; g.swap(next))
    for (int64_t r = 0; r < n; ++r) {
      const double *a = &g[(r + n - 1) % n * n], *b = &g[r * n], *d = &g[(r + 1) % n * n];
      double *__restrict out = &next[r * n];
      auto update = [&](int64_t c, int64_t west, int64_t east) {
        out[c] = b[c] + 0.2 * (a[c] + b[west] + b[east] + d[c] - 4.0 * b[c]);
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
