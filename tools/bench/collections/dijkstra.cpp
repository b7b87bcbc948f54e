// Dijkstra's method with a binary heap and an array of distances.

#include "../common.h"

#include <queue>

int main(int, char **argv) {
  const int64_t side = flag(argv, 1), n = side * side;
  std::vector<std::vector<std::pair<int, int>>> roads(n);
  auto join = [&](int64_t u, int64_t v) {
    int w = 1 + noise(u * n + v) % 100;
    roads[u].emplace_back(v, w), roads[v].emplace_back(u, w);
  };
  for (int64_t v = 0; v < n; ++v) {
    if (v + side < n)
      join(v, v + side);
    if ((v + 1) % side)
      join(v, v + 1);
  }
  std::vector<int64_t> dist(n, 1000000000);
  std::priority_queue<std::pair<int64_t, int>, std::vector<std::pair<int64_t, int>>, std::greater<>>
      queue;
  int64_t total = 0;
  for (queue.emplace(dist[0] = 0, 0); !queue.empty();) {
    auto [d, v] = queue.top();
    queue.pop();
    if (d > dist[v])
      continue;
    total += d;
    for (auto [u, w] : roads[v])
      if (d + w < dist[u])
        queue.emplace(dist[u] = d + w, u);
  }
  std::printf("%ld\n", total);
}
