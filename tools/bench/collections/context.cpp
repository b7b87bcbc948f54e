// A context-sensitive L-system that scans for each symbol's context.

#include "../common.h"

enum Symbol : uint8_t { O, I, F, Plus, Minus, Push, Pop };

using Word = std::vector<Symbol>;

static Symbol before(const Word &s, int64_t i) {
  for (int depth = 0; i >= 0; --i)
    if (s[i] == Pop)
      ++depth;
    else if (s[i] == Push)
      depth = std::max(0, depth - 1);
    else if (s[i] <= I && !depth)
      return s[i];
  return F;
}

static Symbol after(const Word &s, size_t i) {
  for (int depth = 0; i < s.size(); ++i)
    if (s[i] == Push)
      ++depth;
    else if (s[i] == Pop) {
      if (!depth--)
        return F;
    } else if (s[i] <= I && !depth)
      return s[i];
  return F;
}

int main(int, char **argv) {
  Word s{F, I, F, I, F, I}, t;
  for (int64_t step = flag(argv, 1); step--; s.swap(t)) {
    t.clear();
    for (size_t i = 0; i < s.size(); ++i) {
      Symbol x = s[i];
      if (x > I) {
        t.push_back(x == Plus ? Minus : x == Minus ? Plus : x);
        continue;
      }
      Symbol l = before(s, i - 1), r = after(s, i + 1);
      if (l == O && x == O && r == I)
        t.insert(t.end(), {I, Push, Plus, F, I, F, I, Pop});
      else if (l == I && x == O && r == I)
        t.insert(t.end(), {I, F, I});
      else if (l == I && x == I && r <= I)
        t.push_back(O);
      else
        t.push_back(x);
    }
  }
  std::printf("%zu\n", s.size());
  printDigest(s);
}
