// Byte-pair encoding with a hash table of pairs, merging in place.

#include "../common.h"

#include <unordered_map>

int main(int, char **argv) {
  std::vector<int> text(flag(argv, 1));
  for (size_t i = 0; i < text.size(); ++i)
    text[i] = noise(2 * i) % (1 + noise(2 * i + 1) % 26);
  for (int token = 256, end = 256 + flag(argv, 2); token < end; ++token) {
    std::unordered_map<int64_t, int64_t> table;
    for (size_t i = 0; i + 1 < text.size(); ++i)
      ++table[int64_t(text[i]) << 32 | text[i + 1]];
    std::pair<int64_t, int64_t> best;
    for (auto [p, k] : table)
      best = std::max(best, {k, p});
    int a = best.second >> 32, b = int(best.second);
    size_t out = 0;
    for (size_t i = 0; i < text.size(); ++i)
      if (text[i] == a && i + 1 < text.size() && text[i + 1] == b)
        text[out++] = token, ++i;
      else
        text[out++] = text[i];
    text.resize(out);
  }
  printDigest(text);
}
