// Critters in place, with a table of the sixteen blocks.

#include "../common.h"

int main(int, char **argv) {
  const int n = flag(argv, 1);
  std::vector<uint8_t> g(n * n);
  for (int i = 0; i < n * n; ++i)
    g[i] = noise(i) % 5 == 0;
  uint8_t table[16];
  for (int b = 0; b < 16; ++b) {
    int k = __builtin_popcount(b);
    table[b] = k == 2 ? b : 15 & ~(k == 3 ? b >> 2 | b << 2 : b);
  }
  for (int step = 0, steps = flag(argv, 2) / 2 * 2; step < steps; ++step)
    for (int r = step & 1; r < n; r += 2) {
      uint8_t *top = &g[r * n], *bottom = &g[(r + 1) % n * n];
      for (int c = step & 1; c < n; c += 2) {
        int e = c + 1 < n ? c + 1 : 0,
            b = table[top[c] | top[e] << 1 | bottom[e] << 2 | bottom[c] << 3];
        top[c] = b & 1, top[e] = b >> 1 & 1, bottom[e] = b >> 2 & 1, bottom[c] = b >> 3;
      }
    }
  printDigest(g);
}
