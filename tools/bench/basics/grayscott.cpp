// Gray-Scott with one array for each field.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<double> us(n * n, 0.5), vs(n * n), nextUs(n * n), nextVs(n * n);
  for (int64_t i = 0; i < n * n; ++i)
    vs[i] = static_cast<double>(noise(i) % 100) / 200.0;
  for (int64_t step = flag(argv, 2); step--; us.swap(nextUs), vs.swap(nextVs))
    for (int64_t r = 0; r < n; ++r) {
      const int64_t up = (r + n - 1) % n * n - r * n, down = (r + 1) % n * n - r * n;
      const double *u = &us[r * n], *v = &vs[r * n];
      double *outU = &nextUs[r * n], *outV = &nextVs[r * n];
      auto update = [&](int64_t c, int64_t west, int64_t east) {
        double su = u[c + up] + u[west] + u[east] + u[c + down];
        double sv = v[c + up] + v[west] + v[east] + v[c + down];
        double meet = u[c] * v[c] * v[c];
        double newU = u[c] + 0.16 * (su - 4.0 * u[c]) - meet + 0.035 * (1.0 - u[c]);
        double newV = v[c] + 0.08 * (sv - 4.0 * v[c]) + meet - 0.095 * v[c];
        outU[c] = newU, outV[c] = newV;
      };
      update(0, n - 1, 1);
#ifdef __clang__
#pragma clang loop vectorize(assume_safety)
#else
#pragma GCC ivdep
#endif
      for (int64_t c = 1; c < n - 1; ++c)
        update(c, c - 1, c + 1);
      update(n - 1, n - 2, 0);
    }
  int64_t total = 0;
  for (double v : vs)
    total += static_cast<int64_t>(1e6 * v);
  std::printf("%ld\n", total);
}
