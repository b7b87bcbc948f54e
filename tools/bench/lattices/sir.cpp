// A stochastic SIRS automaton, with a table of the risks of infection.

#include "../chance.h"

enum : uint8_t { S, I, R };

int main(int, char **argv) {
  const int n = flag(argv, 1);
  std::vector<uint8_t> g(n * n), next(n * n);
  Random random;
  for (auto &x : g)
    x = random.uniform() < 0.05 ? I : S;
  double risk[9];
  for (int k = 0; k < 9; ++k)
    risk[k] = 1.0 - std::pow(1.0 - 0.1, k);
  for (int step = flag(argv, 2); step--; g.swap(next))
    for (int r = 0; r < n; ++r) {
      const uint8_t *row = &g[r * n], *up = &g[(r + n - 1) % n * n], *down = &g[(r + 1) % n * n];
      uint8_t *out = &next[r * n];
      for (int c = 0; c < n; ++c) {
        double u = random.uniform();
        if (row[c] == S) {
          int w = c ? c - 1 : n - 1, e = c + 1 < n ? c + 1 : 0;
          int k = (up[w] == I) + (up[c] == I) + (up[e] == I) + (row[w] == I) + (row[e] == I) +
                  (down[w] == I) + (down[c] == I) + (down[e] == I);
          out[c] = u < risk[k] ? I : S;
        } else if (row[c] == I)
          out[c] = u < 0.2 ? R : I;
        else
          out[c] = u < 0.05 ? S : R;
      }
    }
  printNear(std::count(g.begin(), g.end(), I) / double(n * n), 0.1105, 0.009);
}
