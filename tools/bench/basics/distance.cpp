// Sweeps a local minimum between two arrays until nothing changes.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1), w = n + 2, far = 1000000;
  std::vector<int64_t> g(w * w, far), next(w * w, far);
  for (int64_t i = 0; i < n * n; ++i)
    g[(i / n + 1) * w + i % n + 1] = noise(i) % 200000 == 0 ? 0 : far;
  for (int64_t changed = 1; changed; g.swap(next)) {
    changed = 0;
    for (int64_t r = 1; r <= n; ++r) {
      const int64_t *b = &g[r * w];
      int64_t *__restrict out = &next[r * w];
      for (int64_t c = 1; c <= n; ++c) {
        out[c] = std::min(b[c], 1 + std::min({b[c - w], b[c - 1], b[c + 1], b[c + w]}));
        changed |= out[c] ^ b[c];
      }
    }
  }
  Digest digest;
  for (int64_t i = 0; i < n * n; ++i)
    digest.add(g[(i / n + 1) * w + i % n + 1]);
  digest.print();
}
