// The paper's sieve, making the same greedy choice of pairs in each round.

#include "../common.h"

int main(int, char **argv) {
  std::vector<int64_t> s, next;
  for (int64_t i = 2; i <= flag(argv, 1); ++i)
    s.push_back(i);
  for (;; s.swap(next)) {
    std::vector<char> used(s.size()), dropped(s.size());
    for (size_t i = 0; i < s.size(); ++i)
      for (size_t j = 0; !used[i] && j < s.size(); ++j)
        if (j != i && !used[j] && s[j] % s[i] == 0)
          used[i] = used[j] = dropped[j] = 1;
    next.clear();
    for (size_t i = 0; i < s.size(); ++i)
      if (!dropped[i])
        next.push_back(s[i]);
    if (next.size() == s.size())
      break;
  }
  printDigest(s);
}
