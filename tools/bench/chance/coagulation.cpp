// Any kernel, by the direct method over the sizes present, with each size's row sum kept up to
// date.

#include "../chance.h"

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  auto kernel = [&](int64_t x, int64_t y) { return double(x + y) / (2.0 * n); };
  std::vector<int64_t> size{1}, count{n};
  std::vector<double> row{kernel(1, 1) * n};
  auto change = [&](size_t k, int d) {
    count[k] += d;
    for (size_t i = 0; i < size.size(); ++i)
      row[i] += d * kernel(size[i], size[k]);
  };
  Random rng;
  int64_t clusters = n;
  for (double left = 3.0;; --clusters) {
    auto weight = [&](size_t i) { return count[i] * (row[i] - kernel(size[i], size[i])); };
    double total = 0;
    for (size_t i = 0; i < size.size(); ++i)
      total += weight(i);
    if ((left -= rng.wait(total)) < 0)
      break;
    size_t a = 0, b = 0;
    for (double u = rng.uniform() * total; a + 1 < size.size() && (u -= weight(a)) >= 0;)
      ++a;
    change(a, -1);
    for (double u = rng.uniform() * row[a];
         b + 1 < size.size() && (u -= count[b] * kernel(size[a], size[b])) >= 0;)
      ++b;
    change(b, -1);
    int64_t merged = size[a] + size[b];
    size_t c = std::ranges::find(size, merged) - size.begin();
    if (c == size.size()) {
      double r = 0;
      for (size_t i = 0; i < c; ++i)
        r += count[i] * kernel(merged, size[i]);
      size.push_back(merged), count.push_back(0), row.push_back(r);
    }
    change(c, 1);
    for (size_t k : {std::max(a, b), std::min(a, b)})
      if (k < size.size() && !count[k])
        size[k] = size.back(), count[k] = count.back(), row[k] = row.back(), size.pop_back(),
        count.pop_back(), row.pop_back();
  }
  double expected = n * std::exp(-3.0);
  std::puts(std::abs(clusters - expected) < 6.0 * std::sqrt(expected) ? "true" : "false");
}
