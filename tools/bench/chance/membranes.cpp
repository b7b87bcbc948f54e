// A stochastic P system by the direct method, with three counts for each cell.

#include "../chance.h"

struct Cell {
  int64_t s = 100, r = 50, bound = 0;
};

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<Cell> cells(n);
  Random rng;
  int64_t outside = 0;
  for (int64_t step = 10 * flag(argv, 2); step--;) {
    int64_t inside = 0;
    for (auto &c : cells)
      inside += c.s;
    for (double left = 0.1;;) {
      double in = outside, total = in + 0.1 * inside;
      if ((left -= rng.wait(total)) < 0)
        break;
      if (rng.uniform() * total < in)
        ++cells[rng.below(n)].s, --outside, ++inside;
      else {
        int64_t k = rng.below(inside);
        Cell *c = cells.data();
        while ((k -= c->s) >= 0)
          ++c;
        --c->s, ++outside, --inside;
      }
    }
    for (auto &c : cells)
      for (double left = 0.1;;) {
        double a = 0.05 * c.s * c.r, b = a + c.bound, d = b + 0.5 * c.bound, total = d + 0.2 * c.s;
        if ((left -= rng.wait(total)) < 0)
          break;
        double u = rng.uniform() * total;
        if (u < a)
          --c.s, --c.r, ++c.bound;
        else if (u < b)
          ++c.s, ++c.r, --c.bound;
        else if (u < d)
          ++c.s;
        else
          --c.s;
      }
  }
  double bound = 0;
  for (auto &c : cells)
    bound += c.bound;
  std::puts(std::abs(bound / n - 42.0) < 1.5 ? "true" : "false");
}
