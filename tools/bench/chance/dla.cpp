// Diffusion-limited aggregation from a list of the walkers, shuffled at each step.

#include "../chance.h"

enum : uint8_t { Empty, Walker, Stuck };

int main(int, char **argv) {
  const int n = flag(argv, 1);
  std::vector<uint8_t> g(n * n);
  std::vector<int> walkers, used(n * n, -1); // the last step in which each cell took part in a move
  Random random;
  for (int i = 0; i < n * n; ++i)
    if (i / n % 128 == 0 && i % n % 128 == 0)
      g[i] = Stuck;
    else if (random.uniform() < 0.05)
      g[i] = Walker, walkers.push_back(i);
  for (int step = flag(argv, 2); step--;) {
    random.shuffle(walkers);
    for (int &i : walkers) {
      int r = i / n, c = i % n, empty[4], stuck[4], e = 0, s = 0;
      for (int j : {r ? i - n : i + n * n - n, c ? i - 1 : i + n - 1, c + 1 < n ? i + 1 : i - c,
                    r + 1 < n ? i + n : c})
        if (used[j] != step)
          g[j] == Empty ? empty[e++] = j : g[j] == Stuck ? stuck[s++] = j : 0;
      if (s && (!e || random.below(2)))
        used[i] = used[stuck[random.below(s)]] = step, g[i] = Stuck;
      else if (e) {
        int j = empty[random.below(e)];
        used[i] = used[j] = step, g[i] = Empty, g[j] = Walker, i = j;
      }
    }
    std::erase_if(walkers, [&](int i) { return g[i] == Stuck; });
  }
  double stuck = std::count(g.begin(), g.end(), Stuck);
  printNear(stuck / (stuck + walkers.size()), 0.123, 0.03);
}
