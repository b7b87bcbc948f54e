// Eden growth from a list of the frontier's edges, which drops a stale edge when it draws one.

#include "../common.h"

#include <cmath>
#include <numbers>
#include <random>

int main(int, char **argv) {
  const int64_t n = flag(argv, 1), w = n + 2, area = n * n / 4;
  enum Cell : uint8_t { Empty, Full, Border };
  std::vector<Cell> g(w * w, Border);
  for (int64_t r = 1; r <= n; ++r)
    std::fill_n(&g[r * w + 1], n, Empty);

  // An empty cell is listed once for each full neighbour, as the rule has one occurrence for each.
  std::vector<int32_t> frontier;
  auto occupy = [&](int64_t at) {
    g[at] = Full;
    for (int64_t to : {at - w, at - 1, at + 1, at + w})
      if (g[to] == Empty)
        frontier.push_back(to);
  };
  std::mt19937_64 engine;
  auto grow = [&](int64_t cells) {
    while (cells > 0) {
      size_t pick = (engine() >> 32) * frontier.size() >> 32;
      int32_t at = frontier[pick];
      frontier[pick] = frontier.back();
      frontier.pop_back();
      if (g[at] == Empty) {
        occupy(at);
        --cells;
      }
    }
  };

  occupy((n / 2 + 1) * (w + 1));
  grow(area - 1);
  int64_t spread = 0;
  for (int64_t r = 0; r < n; ++r)
    for (int64_t c = 0; c < n; ++c)
      if (g[(r + 1) * w + c + 1] == Full)
        spread += (r - n / 2) * (r - n / 2) + (c - n / 2) * (c - n / 2);
  std::printf("%ld\n", std::count(g.begin(), g.end(), Full));
  std::puts(std::abs(spread * 2.0 * std::numbers::pi / (area * area) - 1.0) < 0.05 ? "true"
                                                                                   : "false");
  grow(n * n - area);
  std::printf("%ld\n", std::count(g.begin(), g.end(), Full));
}
