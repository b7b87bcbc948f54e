// Gravitating bodies, all pairs, updated in place.

#include "../chance.h"

struct Body {
  double x, y, z, vx, vy, vz;
};

int main(int, char **argv) {
  const int n = flag(argv, 1);
  auto unit = [](int i) { return noise(i) % 1000 / 100.0; };
  std::vector<Body> s(n);
  for (int i = 0; i < n; ++i)
    s[i] = {unit(3 * i), unit(3 * i + 1), unit(3 * i + 2)};
  for (int step = flag(argv, 2); step--;) {
    for (auto &b : s) {
      double ax = 0, ay = 0, az = 0;
      for (auto &o : s) {
        double dx = o.x - b.x, dy = o.y - b.y, dz = o.z - b.z,
               d2 = dx * dx + dy * dy + dz * dz + 0.1, f = 1.0 / (d2 * std::sqrt(d2));
        ax += f * dx, ay += f * dy, az += f * dz;
      }
      b.vx += 0.001 * ax, b.vy += 0.001 * ay, b.vz += 0.001 * az;
    }
    for (auto &b : s)
      b.x += 0.001 * b.vx, b.y += 0.001 * b.vy, b.z += 0.001 * b.vz;
  }
  double e = 0;
  for (auto &b : s)
    e += b.vx * b.vx + b.vy * b.vy + b.vz * b.vz;
  std::printf("%ld\n", std::lround(1e6 * e));
}
