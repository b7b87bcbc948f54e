// Anabaena's filament, copied from one vector to another at each step.

#include "../common.h"

struct Cell {
  double length, inhibitor;
  bool heterocyst, leftward;
};

int main(int, char **argv) {
  std::vector<Cell> s{{1, 1, true, true}, {0.5, 1, false, true}, {1, 1, true, true}}, t;
  for (int64_t step = flag(argv, 1); step--; s.swap(t)) {
    t.clear();
    for (size_t i = 0; i < s.size(); ++i) {
      Cell c = s[i];
      if (c.heterocyst)
        t.push_back(c);
      else if (c.inhibitor < 0.05 && c.length > 0.9)
        t.push_back({c.length, 1.0, true, c.leftward});
      else if (c.length >= 1.0) {
        double k = c.leftward ? 0.55 : 0.45;
        t.push_back({c.length * k, c.inhibitor, false, true});
        t.push_back({c.length * (1.0 - k), c.inhibitor, false, false});
      } else {
        double flow = 0;
        if (i)
          flow += s[i - 1].inhibitor - c.inhibitor;
        if (i + 1 < s.size())
          flow += s[i + 1].inhibitor - c.inhibitor;
        t.push_back(
            {c.length * 1.0015, c.inhibitor + 0.3 * flow - 0.01 * c.inhibitor, false, c.leftward});
      }
    }
  }
  std::printf("%zu\n%ld\n", s.size(),
              std::count_if(s.begin(), s.end(), [](auto &c) { return c.heterocyst; }));
}
