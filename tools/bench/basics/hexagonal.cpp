// Hexagonal Life on a torus: a byte to a cell, and ghost columns so that rows vectorise.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1), w = n + 2;
  std::vector<uint8_t> g(n * w), next(n * w);
  for (int64_t i = 0; i < n * n; ++i)
    g[i / n * w + i % n + 1] = noise(i) % 2;
  for (int64_t step = flag(argv, 2); step--; g.swap(next)) {
    for (int64_t r = 0; r < n; ++r) {
      g[r * w] = g[r * w + n];
      g[r * w + n + 1] = g[r * w + 1];
    }
    for (int64_t r = 0; r < n; ++r) {
      const uint8_t *a = &g[(r + n - 1) % n * w], *b = &g[r * w], *d = &g[(r + 1) % n * w];
      uint8_t *__restrict out = &next[r * w];
      for (int64_t c = 1; c <= n; ++c) {
        uint8_t k = a[c] + a[c + 1] + b[c - 1] + b[c + 1] + d[c - 1] + d[c];
        // k - 2 must be 0 for a dead cell, and 1 or 2 for a live one.
        out[c] = static_cast<uint8_t>(k - 2 - b[c]) <= b[c];
      }
    }
  }
  Digest digest;
  for (int64_t r = 0; r < n; ++r)
    for (int64_t c = 1; c <= n; ++c)
      digest.add(g[r * w + c]);
  digest.print();
}
