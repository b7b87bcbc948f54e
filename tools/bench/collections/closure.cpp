// Transitive closure with a hash set of the known pairs and a work list.

#include "../common.h"

#include <unordered_set>

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<std::vector<int>> next(n);
  std::unordered_set<int64_t> known;
  std::vector<std::pair<int, int>> work;
  auto add = [&](int a, int b) {
    if (known.insert(a * n + b).second)
      work.emplace_back(a, b);
  };
  for (int e = 0; e < 3 * n / 2; ++e) {
    int a = noise(2 * e) % n, b = noise(2 * e + 1) % n;
    next[a].push_back(b), add(a, b);
  }
  while (!work.empty()) {
    auto [a, b] = work.back();
    work.pop_back();
    for (int d : next[b])
      add(a, d);
  }
  std::printf("%zu\n", known.size());
}
