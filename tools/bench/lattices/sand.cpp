// Falling sand in place, with one sweep for each direction.

#include "../common.h"

enum : uint8_t {
  Air,
  Sand,
  Rock,
  Left,
  Arrived
}; // the last two mark the cells of a move in this step

int main(int, char **argv) {
  const int n = flag(argv, 1);
  std::vector<uint8_t> g(n * n);
  for (int i = 0; i < n * n; ++i)
    g[i] = noise(i) % 100 < 3 ? Rock : noise(i) % 100 < 35 ? Sand : Air;
  for (int step = flag(argv, 2); step--;) {
    for (int shift : {0, -1, 1})
      for (int r = 0; r + 1 < n; ++r) {
        uint8_t *row = &g[r * n], *below = row + n + shift;
        for (int c = shift < 0; c < n - (shift > 0); ++c)
          if (row[c] == Sand && below[c] == Air)
            row[c] = Left, below[c] = Arrived;
      }
    for (uint8_t &x : g)
      x = x == Left ? Air : x == Arrived ? Sand : x;
  }
  printDigest(g);
}
