// Cancels the pairs that add up to n, by sorting and binary search.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<int64_t> s(n), kept;
  for (int64_t i = 0; i < n; ++i)
    s[i] = noise(i) % n;
  std::ranges::sort(s);
  std::vector<char> used(n);
  for (int64_t i = 0; i < n; ++i) {
    if (used[i])
      continue;
    int64_t j = std::ranges::lower_bound(s, n - s[i]) - s.begin();
    while (j < n && s[i] + s[j] == n && (used[j] || j == i))
      ++j;
    if (j < n && s[i] + s[j] == n)
      used[i] = used[j] = 1;
    else
      kept.push_back(s[i]);
  }
  printDigest(kept);
}
