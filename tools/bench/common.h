// Shared by the C++ baselines: the same inputs and checksums as the .mgs programs.

#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

/// A hash of i below 2^31, which stands in for random input.
inline int64_t noise(uint64_t i) {
  uint64_t a = (i + 1) * 6364136223846793005ULL;
  return ((a ^ (a >> 32)) * 2862933555777941757ULL) >> 33;
}

/// The value of the k-th flag, written --name=value.
inline int64_t flag(char **argv, int k) { return std::atoll(std::strchr(argv[k], '=') + 1); }

/// A checksum that depends on order.
struct Digest {
  uint64_t hash = 0;
  void add(int64_t x) { hash = hash * 31 + x; }
  void print() const { std::printf("%ld\n", static_cast<int64_t>(hash)); }
};

template <class T> void printDigest(const std::vector<T> &values) {
  Digest digest;
  for (T x : values)
    digest.add(x);
  digest.print();
}
