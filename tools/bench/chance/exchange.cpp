// Wealth exchange between two random entries of an array.

#include "../chance.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  std::vector<double> w(n, 1.0);
  Random rng;
  for (int64_t step = n * flag(argv, 2); step--;) {
    int64_t i = rng.below(n), j = rng.below(n - 1);
    j += j >= i;
    double pool = w[i] + w[j];
    w[i] = rng.uniform() * pool, w[j] = pool - w[i];
  }
  std::puts(std::abs(double(std::count_if(w.begin(), w.end(), [](double x) { return x > 1; })) / n -
                     std::exp(-1.0)) < 3.0 / std::sqrt(n)
                ? "true"
                : "false");
}
