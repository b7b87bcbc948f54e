// Counts 8-mers in a hash table of strings.

#include "../common.h"

#include <string>
#include <unordered_map>

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::string dna(n, ' ');
  for (int64_t i = 0; i < n; ++i)
    dna[i] = "ACGT"[noise(i) % 4];
  std::unordered_map<std::string, int64_t> table;
  for (int64_t i = 0; i + 8 <= n; ++i)
    ++table[dna.substr(i, 8)];
  std::pair<int64_t, std::string> best;
  for (auto &[w, k] : table)
    best = std::max(best, {k, w});
  std::printf("%zu %s %ld\n", table.size(), best.second.c_str(), best.first);
}
