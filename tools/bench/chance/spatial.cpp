// The next-subvolume scheme with a direct choice: a compartment by its total rate, then an event
// within it.

#include "../chance.h"

int main(int, char **argv) {
  const int64_t side = flag(argv, 1);

  struct Cell {
    int n[3];
  };

  std::vector<Cell> cells(side * side);
  SumTree tree(cells.size());
  auto weigh = [&](size_t i) {
    auto [a, b, c] = cells[i].n;
    tree.set(i, 4.0 * a + 4.0 * b + 2.0 * c + 0.2 * a * b + c);
  };
  for (size_t i = 0; i < cells.size(); ++i)
    cells[i].n[i % side % 2] = 20, weigh(i);
  Random random;
  for (double left = flag(argv, 2); (left -= random.wait(tree.total())) > 0;) {
    double u = random.uniform() * tree.total();
    size_t i = tree.choose(u);
    auto &[a, b, c] = cells[i].n;
    double hops = 4.0 * a + 4.0 * b + 2.0 * c;
    if (u < hops) {
      int species = (u >= 4.0 * a) + (u >= 4.0 * (a + b)), way = random.next() & 3;
      int row = i / side, column = i % side, &axis = way & 1 ? row : column;
      axis = way & 2 ? (axis + 1 == side ? 0 : axis + 1) : (axis ? axis : side) - 1;
      --cells[i].n[species], ++cells[row * side + column].n[species];
      weigh(row * side + column);
    } else {
      int change = c == 0 || u < hops + 0.2 * a * b ? 1 : -1;
      a -= change, b -= change, c += change;
    }
    weigh(i);
  }
  int64_t bound = 0;
  for (Cell cell : cells)
    bound += cell.n[2];
  std::printf("%ld\n", std::lround(20.0 * bound / (10 * side * side)));
}
