// Life with a byte to a cell, and a pass that counts the population before each step.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<uint8_t> g(n * n), next(n * n);
  std::vector<int> history;
  for (int64_t i = 0; i < n * n; ++i)
    g[i] = noise(i) % 2;
  for (int step = flag(argv, 2); step--; g.swap(next)) {
    int population = 0;
    for (uint8_t x : g)
      population += x;
    history.push_back(population);
    for (int64_t r = 0; r < n; ++r) {
      const uint8_t *a = &g[(r + n - 1) % n * n], *b = &g[r * n], *d = &g[(r + 1) % n * n];
      uint8_t *__restrict out = &next[r * n];
      auto update = [&](int64_t c, int64_t w, int64_t e) {
        uint8_t k = a[w] + a[c] + a[e] + b[w] + b[e] + d[w] + d[c] + d[e];
        out[c] = (k == 3) | (uint8_t(k + b[c]) == 3);
      };
      update(0, n - 1, 1);
      for (int64_t c = 1; c + 1 < n; ++c)
        update(c, c - 1, c + 1);
      update(n - 1, n - 2, 0);
    }
  }
  printDigest(history);
}
