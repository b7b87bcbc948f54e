// Prints the most floating-point operations that one core does in a second: unfused adds and
// multiplies of the widest vectors of doubles, in equal numbers, in registers.

#include <algorithm>
#include <chrono>
#include <cstdio>

// Enough independent chains to hide latency, and few enough to stay in registers.
#if defined(__AVX512F__)
constexpr int Lanes = 8, Chains = 12;
#elif defined(__AVX__)
constexpr int Lanes = 4, Chains = 7;
#else
constexpr int Lanes = 2, Chains = 7;
#endif

using Vector = double __attribute__((vector_size(Lanes * sizeof(double))));

static double operationsPerSecond() {
  constexpr int Rounds = 2'000'000;
  Vector sums[Chains] = {}, products[Chains], step = Vector{} + 1.000000001;
  std::ranges::fill(products, step);
  const auto start = std::chrono::steady_clock::now();
  for (int round = 0; round < Rounds; ++round)
#pragma GCC unroll 12
    for (int i = 0; i < Chains; ++i) {
      sums[i] += step;
      products[i] *= step;
      // Keeps the compiler from merging the chains, or dropping them.
      asm volatile("" : "+v"(sums[i]), "+v"(products[i]));
    }
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  return 2.0 * Lanes * Chains * Rounds / time.count();
}

int main() {
  double best = 0;
  for (int trial = 0; trial < 100; ++trial)
    best = std::max(best, operationsPerSecond());
  std::printf("%.0f\n", best);
}
