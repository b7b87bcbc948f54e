// Look-and-say in one pass for each step.

#include "../common.h"

int main(int, char **argv) {
  std::vector<int64_t> s{1}, next;
  for (int64_t step = flag(argv, 1); step--; s.swap(next)) {
    next.clear();
    for (size_t i = 0, end = 0; i < s.size(); i = end) {
      while (end < s.size() && s[end] == s[i])
        ++end;
      next.push_back(static_cast<int64_t>(end - i));
      next.push_back(s[i]);
    }
  }
  printDigest(s);
}
