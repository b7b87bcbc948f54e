// Gray-Scott with one array for each field, and one for the feed rates.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<double> u(n * n), v(n * n), u2(n * n), v2(n * n), feeds(n * n);
  for (int64_t r = 0; r < n; ++r)
    for (int64_t c = 0; c < n; ++c) {
      bool seed = noise(r / 8 * n + c / 8) % 5 == 0;
      u[r * n + c] = seed ? 0.5 : 1, v[r * n + c] = seed ? 0.25 : 0,
                feeds[r * n + c] = 0.02 + 0.04 * (r + c) / (2 * n);
    }
  for (int step = flag(argv, 2); step--; u.swap(u2), v.swap(v2))
    for (int64_t r = 0; r < n; ++r) {
      const int64_t up = (r + n - 1) % n * n, at = r * n, down = (r + 1) % n * n;
      auto update = [&](int64_t c, int64_t w, int64_t e) {
        auto around = [&](const std::vector<double> &a) {
          return a[up + c] + a[at + w] + a[at + e] + a[down + c] - 4.0 * a[at + c];
        };
        double a = u[at + c], b = v[at + c], feed = feeds[at + c], eaten = a * b * b,
               du = around(u), dv = around(v);
        u2[at + c] = a + 0.16 * du - eaten + feed * (1.0 - a),
                v2[at + c] = b + 0.08 * dv + eaten - (feed + 0.06) * b;
      };
      update(0, n - 1, 1);
#pragma GCC ivdep
      for (int64_t c = 1; c + 1 < n; ++c)
        update(c, c - 1, c + 1);
      update(n - 1, n - 2, 0);
    }
  double total = 0;
  for (double x : v)
    total += x;
  std::printf("%ld\n", int64_t(1e3 * total));
}
