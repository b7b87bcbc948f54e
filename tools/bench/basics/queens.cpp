// Counts the solutions of the n-queens puzzle by backtracking over one array.

#include "../common.h"

static int64_t n, placed[64];

static bool safe(int64_t q, int64_t depth) {
  for (int64_t d = 1; d <= depth; ++d)
    if (placed[depth - d] == q || std::abs(placed[depth - d] - q) == d)
      return false;
  return true;
}

static int64_t solutions(int64_t depth) {
  int64_t total = depth == n;
  for (int64_t q = 1; depth < n && q <= n; ++q)
    if (safe(q, depth)) {
      placed[depth] = q;
      total += solutions(depth + 1);
    }
  return total;
}

int main(int, char **argv) {
  n = flag(argv, 1);
  std::printf("%ld\n", solutions(0));
}
