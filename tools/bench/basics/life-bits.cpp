// Life by adders on bit planes, 64 cells to a word: the hand-tuned limit. 64 must divide n.

#include "../common.h"

using Word = uint64_t;

int main(int, char **argv) {
  const int64_t n = flag(argv, 1), words = n / 64, w = words + 2;
  std::vector<Word> g(n * w), next(n * w);
  for (int64_t i = 0; i < n * n; ++i)
    g[i / n * w + i % n / 64 + 1] |= Word(noise(i) % 2) << i % 64;
  auto west = [](const Word *p) { return p[0] << 1 | p[-1] >> 63; };
  auto east = [](const Word *p) { return p[0] >> 1 | p[1] << 63; };
  auto carry = [](Word a, Word b, Word c) { return (a & b) | (c & (a ^ b)); };
  for (int64_t step = flag(argv, 2); step--; g.swap(next)) {
    for (int64_t r = 0; r < n; ++r) {
      g[r * w] = g[r * w + words];
      g[r * w + words + 1] = g[r * w + 1];
    }
    for (int64_t r = 0; r < n; ++r) {
      const Word *a = &g[(r ? r - 1 : n - 1) * w], *b = &g[r * w],
                 *d = &g[(r + 1 < n ? r + 1 : 0) * w];
      Word *out = &next[r * w];
#pragma GCC ivdep
      for (int64_t c = 1; c <= words; ++c) {
        Word a1 = west(a + c) ^ a[c] ^ east(a + c), a2 = carry(west(a + c), a[c], east(a + c));
        Word d1 = west(d + c) ^ d[c] ^ east(d + c), d2 = carry(west(d + c), d[c], east(d + c));
        Word b1 = west(b + c) ^ east(b + c), b2 = west(b + c) & east(b + c);
        Word oneTwo = (a2 ^ b2 ^ d2 ^ carry(a1, b1, d1)) & ~carry(a2, b2, d2);
        out[c] = oneTwo & ((a1 ^ b1 ^ d1) | b[c]);
      }
    }
  }
  int64_t alive = 0;
  for (int64_t i = 0; i < n * words; ++i)
    alive += __builtin_popcountll(g[i / words * w + i % words + 1]);
  std::printf("%ld\n", alive);
}
