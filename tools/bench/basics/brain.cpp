// Brian's Brain on bytes, with a border of dead cells.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1), w = n + 2;
  std::vector<uint8_t> g(w * w), next(w * w);
  for (int64_t i = 0; i < n * n; ++i)
    g[(i / n + 1) * w + i % n + 1] = noise(i) % 5 == 0;
  for (int64_t step = flag(argv, 2); step--; g.swap(next))
    for (int64_t r = 1; r <= n; ++r) {
      const uint8_t *b = &g[r * w], *a = b - w, *d = b + w;
      uint8_t *__restrict out = &next[r * w];
      for (int64_t c = 1; c <= n; ++c) {
        uint8_t k = (a[c - 1] & 1) + (a[c] & 1) + (a[c + 1] & 1) + (b[c - 1] & 1) + (b[c + 1] & 1) +
                    (d[c - 1] & 1) + (d[c] & 1) + (d[c + 1] & 1);
        out[c] = (b[c] & 1) << 1 | ((b[c] == 0) & (k == 2));
      }
    }
  std::printf("%ld\n", std::count(g.begin(), g.end(), 1));
}
