// A maze dug depth first, with the trail on a stack.

#include "../chance.h"

int main(int, char **argv) {
  const int n = flag(argv, 1);
  std::vector<uint8_t> open(n * n);
  std::vector<int> trail{n + 1};
  Random random;
  for (open[n + 1] = 1; !trail.empty();) {
    int i = trail.back(), r = i / n, c = i % n, ways[4], k = 0;
    if (r > 1 && !open[i - 2 * n])
      ways[k++] = -n;
    if (r + 2 < n && !open[i + 2 * n])
      ways[k++] = n;
    if (c > 1 && !open[i - 2])
      ways[k++] = -1;
    if (c + 2 < n && !open[i + 2])
      ways[k++] = 1;
    if (k == 0) {
      trail.pop_back();
      continue;
    }
    int way = ways[random.below(k)];
    open[i + way] = open[i + 2 * way] = 1, trail.push_back(i + 2 * way);
  }
  int ends = 0;
  for (int i = n; i < n * n - n; ++i)
    ends += open[i] && open[i - n] + open[i - 1] + open[i + 1] + open[i + n] == 1;
  const int rooms = n / 2 * (n / 2);
  printNear(ends / double(rooms), 0.0997, 0.0007);
}
