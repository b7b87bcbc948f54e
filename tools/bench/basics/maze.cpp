// The shortest path through a maze, by breadth-first search.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1), goal = n * n - 1;
  std::vector<uint8_t> g(n * n);
  for (int64_t r = 0; r < n; ++r)
    for (int64_t c = 0; c < n; ++c)
      g[r * n + c] = r + c > 3 && r + c < 2 * n - 5 && noise(r * n + c) % 10 < 3;
  g[0] = 2;
  g[goal] = 3;
  std::vector<int32_t> from(n * n, -1), queue{0};
  for (size_t head = 0; head < queue.size() && from[goal] < 0; ++head) {
    int32_t at = queue[head], c = at % n;
    auto visit = [&](bool inside, int64_t to) {
      if (inside && from[to] < 0 && (g[to] == 0 || to == goal)) {
        from[to] = at;
        queue.push_back(to);
      }
    };
    visit(at >= n, at - n);
    visit(c > 0, at - 1);
    visit(c + 1 < n, at + 1);
    visit(at + n <= goal, at + n);
  }
  for (int32_t at = from[goal]; at > 0; at = from[at])
    g[at] = 4;
  printDigest(g);
}
