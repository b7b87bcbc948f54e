// The dragon curve, copying each production from a table.

#include "../common.h"

#include <array>

int main(int, char **argv) {
  constexpr std::array<std::array<uint8_t, 8>, 5> productions{
      {{0, 4, 1, 2, 4}, {3, 2, 0, 3, 1}, {2}, {3}, {4}}};
  std::vector<uint8_t> s{2, 0}, next;
  for (int64_t step = flag(argv, 1); step--; s.swap(next)) {
    size_t length = s.size() + 4 * std::ranges::count_if(s, [](uint8_t x) { return x < 2; });
    next.resize(length + 8);
    uint8_t *out = next.data();
    for (uint8_t symbol : s) {
      std::memcpy(out, productions[symbol].data(), 8);
      out += symbol < 2 ? 5 : 1;
    }
    next.resize(length);
  }
  printDigest(s);
}
