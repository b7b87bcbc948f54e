// Langton's ant, with its place and heading in variables.

#include "../common.h"

int main(int, char **argv) {
  const int n = flag(argv, 1), dr[4] = {-1, 0, 1, 0}, dc[4] = {0, 1, 0, -1};
  std::vector<uint8_t> g(n * n);
  int r = n / 2, c = n / 2, heading = 0;
  for (int64_t step = flag(argv, 2); step--;) {
    heading = (heading + (g[r * n + c] ? 3 : 1)) % 4;
    g[r * n + c] ^= 1;
    r = (r + dr[heading] + n) % n, c = (c + dc[heading] + n) % n;
  }
  printDigest(g);
}
