// A restriction enzyme that finds its sites by string search.

#include "../common.h"

#include <string>

int main(int, char **argv) {
  const int64_t strands = flag(argv, 1), length = flag(argv, 2);
  std::vector<std::string> tube(strands, std::string(length, ' ')), fragments;
  for (int64_t s = 0; s < strands; ++s)
    for (int64_t i = 0; i < length; ++i)
      tube[s][i] = "ACGT"[noise(s * length + i) % 4];
  for (auto &strand : tube) {
    size_t from = 0;
    for (size_t at; (at = strand.find("GAATTC", from)) != std::string::npos; from = at + 1)
      fragments.push_back(strand.substr(from, at + 1 - from));
    fragments.push_back(strand.substr(from));
  }
  int64_t total = 0;
  for (auto &f : fragments)
    total += f.size() * f.size();
  std::printf("%zu\n%ld\n", fragments.size(), total);
}
