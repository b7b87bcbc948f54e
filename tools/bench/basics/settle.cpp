// Swaps cells with those below them, a row at a time, without branches.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<int64_t> g(n * n), taken(n);
  for (int64_t i = 0; i < n * n; ++i)
    g[i] = noise(i) % 100;
  for (int64_t changed = 1; changed;) {
    changed = 0;
    std::ranges::fill(taken, 0);
    for (int64_t r = 0; r + 1 < n; ++r) {
      int64_t *__restrict upper = &g[r * n], *__restrict lower = upper + n;
      int64_t *__restrict busy = taken.data();
      for (int64_t c = 0; c < n; ++c) {
        const int64_t x = upper[c], y = lower[c], swaps = (y < x) & !busy[c];
        upper[c] = swaps ? y : x, lower[c] = swaps ? x : y;
        busy[c] = swaps, changed |= swaps;
      }
    }
  }
  printDigest(g);
}
