// Counts a knight's paths by backtracking over a stack of squares.

#include "../common.h"

#include <array>

namespace {

using Square = std::pair<int64_t, int64_t>;
constexpr std::array<Square, 8> moves{
    {{1, 2}, {2, 1}, {2, -1}, {1, -2}, {-1, -2}, {-2, -1}, {-2, 1}, {-1, 2}}};
int64_t n, length;
std::array<Square, 64> trail;

int64_t paths(int64_t depth) {
  if (depth == length)
    return 1;
  int64_t total = 0;
  for (auto [dr, dc] : moves) {
    const Square square{trail[depth - 1].first + dr, trail[depth - 1].second + dc};
    if (square.first >= 0 && square.first < n && square.second >= 0 && square.second < n &&
        std::find(trail.rend() - depth, trail.rend(), square) == trail.rend()) {
      trail[depth] = square;
      total += paths(depth + 1);
    }
  }
  return total;
}

} // namespace

int main(int, char **argv) {
  n = flag(argv, 1), length = flag(argv, 2);
  std::printf("%ld\n", paths(1));
}
