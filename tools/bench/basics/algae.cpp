// Lindenmayer's algae, grown without branches between two byte buffers.

#include "../common.h"

int main(int, char **argv) {
  std::vector<uint8_t> s{1}, next;
  for (int64_t step = flag(argv, 1); step--; s.swap(next)) {
    size_t length = s.size() + std::count(s.begin(), s.end(), 1);
    next.resize(length + 1);
    uint8_t *out = next.data();
    for (uint8_t adult : s) {
      out[0] = 1;
      out[1] = 0;
      out += 1 + adult;
    }
    next.resize(length);
  }
  printDigest(s);
}
