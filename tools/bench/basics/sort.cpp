// The paper's sort, making the same greedy choice of swaps in each round, in place.

#include "../common.h"

int main(int, char **argv) {
  int64_t n = flag(argv, 1);
  std::vector<int64_t> s(n);
  for (int64_t i = 0; i < n; ++i)
    s[i] = noise(i);
  for (bool changed = true; changed;) {
    changed = false;
    for (int64_t i = 0; i + 1 < n; ++i)
      if (s[i + 1] < s[i]) {
        std::swap(s[i], s[i + 1]);
        ++i;
        changed = true;
      }
  }
  printDigest(s);
}
