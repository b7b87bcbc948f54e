// Checkerboard Metropolis in place, visiting only the cells of one colour.

#include "../chance.h"

int main(int, char **argv) {
  const int n = flag(argv, 1);
  const double temperature = 2.0;
  std::vector<int8_t> g(n * n, 1);
  Random random;
  for (int half = 0; half < 2 * flag(argv, 2); ++half)
    for (int r = 0; r < n; ++r) {
      int8_t *row = &g[r * n], *up = &g[(r + n - 1) % n * n], *down = &g[(r + 1) % n * n];
      for (int c = (r + half) & 1; c < n; c += 2) {
        int cost =
            2 * row[c] * (up[c] + down[c] + row[c ? c - 1 : n - 1] + row[c + 1 < n ? c + 1 : 0]);
        if (cost <= 0 || random.uniform() < std::exp(-cost / temperature))
          row[c] = -row[c];
      }
    }
  double total = 0;
  for (int8_t s : g)
    total += s;
  printNear(total / (n * n), 0.9113, 0.013);
}
