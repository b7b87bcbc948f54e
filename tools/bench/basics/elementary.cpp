// An elementary automaton on bytes, with the rule's table applied as masks.

#include "../common.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1), rule = flag(argv, 3);
  std::vector<uint8_t> s(n + 2), next(n + 2);
  for (int64_t i = 0; i < n; ++i)
    s[i + 1] = noise(i) % 2;
  const auto table = static_cast<uint8_t>(rule);
  for (int64_t step = flag(argv, 2); step--; s.swap(next)) {
    const uint8_t *in = s.data();
    uint8_t *__restrict out = next.data();
    for (int64_t i = 1; i <= n; ++i) {
      uint8_t bits = in[i - 1] ? table >> 4 : table;
      bits = in[i] ? bits >> 2 : bits;
      out[i] = (in[i + 1] ? bits >> 1 : bits) & 1;
    }
  }
  std::printf("%ld\n", std::count(s.begin(), s.end(), 1));
}
