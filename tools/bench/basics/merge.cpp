// Merges equal neighbours of a sorted array, and sorts again.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<int64_t> s(n), next;
  for (int64_t i = 0; i < n; ++i)
    s[i] = 1 + noise(i) % (n / 4);
  for (;; s.swap(next)) {
    std::ranges::sort(s);
    next.clear();
    for (size_t i = 0; i < s.size(); ++i)
      next.push_back(i + 1 < s.size() && s[i] == s[i + 1] ? 2 * s[i++] : s[i]);
    if (next.size() == s.size())
      break;
  }
  printDigest(s);
}
