// An abelian sandpile inside a border of zeros, toppled until it is stable.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1), w = n + 2;
  std::vector<int64_t> g(w * w), next(w * w);
  g[(n / 2 + 1) * (w + 1)] = flag(argv, 2);
  for (int64_t changed = 1; changed; g.swap(next)) {
    changed = 0;
    for (int64_t r = 1; r <= n; ++r) {
      const int64_t *b = &g[r * w];
      int64_t *__restrict out = &next[r * w];
      for (int64_t c = 1; c <= n; ++c) {
        out[c] = b[c] % 4 + b[c - w] / 4 + b[c - 1] / 4 + b[c + 1] / 4 + b[c + w] / 4;
        changed |= out[c] ^ b[c];
      }
    }
  }
  Digest digest;
  for (int64_t i = 0; i < n * n; ++i)
    digest.add(g[(i / n + 1) * w + i % n + 1]);
  digest.print();
}
