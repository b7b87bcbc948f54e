// Bead sort as a branch-free stencil over bytes.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<uint8_t> g(n * n), next(n * n);
  for (int64_t i = 0; i < n * n; ++i)
    g[i] = i % n < noise(i / n) % n;
  for (uint8_t moved = 1; moved; g.swap(next)) {
    moved = 0;
    for (int64_t r = 0; r < n; ++r) {
      const uint8_t *row = &g[r * n], *up = r ? row - n : row, *down = r + 1 < n ? row + n : row;
      uint8_t *out = &next[r * n];
      for (int64_t c = 0; c < n; ++c) {
        out[c] = (row[c] & down[c]) | (~row[c] & up[c] & 1);
        moved |= out[c] ^ row[c];
      }
    }
  }
  Digest digest;
  for (int64_t r = 0; r < n; ++r)
    digest.add(std::count(&g[r * n], &g[r * n] + n, 1));
  digest.print();
}
