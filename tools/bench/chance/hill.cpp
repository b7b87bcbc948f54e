// The repressilator by the direct method, with all twelve propensities computed at each event.

#include "../chance.h"

int main(int, char **argv) {
  const int64_t duration = flag(argv, 1);
  Random random;
  int64_t m[3] = {}, p[3] = {}, sample = 0, seen = 0;
  for (double t = 0;;) {
    double upto[12], total = 0;
    for (int i = 0; i < 3; ++i) {
      double r = p[(i + 2) % 3] / 40.0;
      upto[4 * i] = total += 0.03 + 30.0 / (1.0 + r * r);
      upto[4 * i + 1] = total += 7.0 * m[i];
      upto[4 * i + 2] = total += 0.7 * m[i];
      upto[4 * i + 3] = total += 400.0 * p[i] / (1000.0 + p[i]);
    }
    t += random.wait(total);
    for (; sample < duration && sample + 1 < t; ++sample)
      seen += p[0] + p[1] + p[2];
    if (sample == duration)
      break;
    double u = random.uniform() * total;
    int k = 0;
    for (int j = 0; j < 11; ++j)
      k += upto[j] <= u;
    (k % 2 ? p : m)[k / 4] += k % 4 < 2 ? 1 : -1;
  }
  double mean = double(seen) / duration;
  std::puts(std::abs(mean / 1103 - 1) < 0.05 ? "true" : "false");
}
