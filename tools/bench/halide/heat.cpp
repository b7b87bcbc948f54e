// The input and checksum of heat.mgs, around Halide's pipeline.

#include "torus.h"

int main(int, char **argv) {
  const int n = flag(argv, 1);
  Torus plate(heatLayout(n));
  for (int r = 0; r < n; ++r)
    for (int c = 0; c < n; ++c)
      plate.at(r, c) = noise(r * n + c) % 1000;
  plate.advance(flag(argv, 2));
  int64_t total = 0;
  for (int r = 0; r < n; ++r)
    for (int c = 0; c < n; ++c)
      total += static_cast<int64_t>(plate.at(r, c) * plate.at(r, c));
  std::printf("%ld\n", total);
}
