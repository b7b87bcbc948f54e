// Swaps neighbouring records in place until none is out of order.

#include "../common.h"

int main(int, char **argv) {
  struct Entry {
    double score;
    int64_t id;
  };
  const int64_t n = flag(argv, 1);
  std::vector<Entry> s(n);
  for (int64_t i = 0; i < n; ++i)
    s[i] = {static_cast<double>(noise(i)) / 7.0, i};
  for (bool changed = true; changed;) {
    changed = false;
    for (int64_t i = 0; i + 1 < n; ++i)
      if (s[i].score < s[i + 1].score)
        std::swap(s[i], s[i + 1]), ++i, changed = true;
  }
  Digest digest;
  for (const Entry &entry : s)
    digest.add(entry.id);
  digest.print();
}
