// Shared by the baselines of random models.

#pragma once

#include "common.h"

#include <cmath>

/// The generator xoshiro256+.
struct Random {
  uint64_t s[4] = {0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9, 0x94d049bb133111eb, 0x2545f4914f6cdd1d};

  Random() {
    for (int i = 0; i < 16; ++i)
      next();
  }

  uint64_t next() {
    uint64_t out = s[0] + s[3], t = s[1] << 17;
    s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= t,
        s[3] = s[3] << 45 | s[3] >> 19;
    return out;
  }

  double uniform() { return (next() >> 11) * 0x1p-53; }

  int below(uint32_t n) { return (next() >> 32) * n >> 32; }

  double wait(double rate) { return rate > 0 ? -std::log(1.0 - uniform()) / rate : INFINITY; }

  template <class T> void shuffle(std::vector<T> &v) {
    for (int i = v.size(); i > 1; --i)
      std::swap(v[i - 1], v[below(i)]);
  }
};

/// Prints whether a statistic lies in its band.
inline void printNear(double x, double centre, double width) {
  std::puts(std::abs(x - centre) < width ? "true" : "false");
}

/// Propensities in a binary tree of sums: choosing and changing one take logarithmic time.
struct SumTree {
  size_t leaves = 1;
  std::vector<double> sums;

  explicit SumTree(size_t n) {
    while (leaves < n)
      leaves *= 2;
    sums.resize(2 * leaves);
  }

  double total() const { return sums[1]; }

  void set(size_t i, double rate) {
    for (sums[i += leaves] = rate; i > 1; i /= 2)
      sums[i / 2] = rate += sums[i ^ 1];
  }

  /// Leaves in u what is left of it within the leaf.
  size_t choose(double &u) const {
    size_t i = 1;
    while (i < leaves) {
      bool right = u >= sums[2 * i] && sums[2 * i + 1] > 0;
      u -= right * sums[2 * i];
      i = 2 * i + right;
    }
    return i - leaves;
  }
};
