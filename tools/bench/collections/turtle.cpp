// An L-system on a string, read by a turtle with a stack.

#include "../chance.h"

#include <string>

struct Turtle {
  double x, y, heading;
};

struct Line {
  double x0, y0, x1, y1;
};

int main(int, char **argv) {
  std::string s = "X", next;
  for (int64_t step = flag(argv, 1); step--; s.swap(next)) {
    next.clear();
    for (char c : s)
      if (c == 'X')
        next += "F+[[X]-X]-F[-FX]+X";
      else if (c == 'F')
        next += "FF";
      else
        next += c;
  }
  const double angle = 25.0 * M_PI / 180.0;
  Turtle t{0, 0, M_PI / 2};
  std::vector<Turtle> stack;
  std::vector<Line> lines;
  for (char c : s)
    switch (c) {
    case 'F': {
      double x = t.x + std::cos(t.heading), y = t.y + std::sin(t.heading);
      lines.push_back({t.x, t.y, x, y});
      t.x = x, t.y = y;
      break;
    }
    case '+': t.heading += angle; break;
    case '-': t.heading -= angle; break;
    case '[': stack.push_back(t); break;
    case ']':
      t = stack.back();
      stack.pop_back();
      break;
    default: break;
    }
  double top = 0;
  for (auto &l : lines)
    top = std::max(top, l.y1);
  std::printf("%zu\n%ld\n", lines.size(), std::lround(top));
}
