// The adaptive voter model: draws any link, and passes over it if its ends agree.

#include "../chance.h"

int main(int, char **argv) {
  const int n = flag(argv, 1);
  Random rng;
  std::vector<uint8_t> opinion(n);
  std::vector<std::pair<int, int>> links(2 * n);
  for (int v = 0; v < n; ++v)
    opinion[v] = v % 2 == 0;
  for (auto &l : links)
    l = {rng.below(n), rng.below(n)};
  for (double left = flag(argv, 2); (left -= rng.wait(2.0 * n)) >= 0;) {
    auto &[a, b] = links[rng.below(2 * n)];
    if (opinion[a] == opinion[b])
      continue;
    int stay = rng.below(2) ? a : b;
    if (rng.uniform() < 0.8)
      a = stay, b = rng.below(n);
    else
      opinion[a] = opinion[b] = opinion[stay];
  }
  double torn = 0;
  for (auto [a, b] : links)
    torn += opinion[a] != opinion[b];
  std::puts(std::abs(torn / (2 * n) - 0.245) < 2.0 / std::sqrt(n) + 0.01 ? "true" : "false");
}
