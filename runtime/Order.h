// The language's total order, on values in memory.
#pragma once

#include "runtime/Abi.h"
#include "runtime/Objects.h"

#include <bit>
#include <cmath>

namespace mgs::runtime {

template <class T> int64_t threeWay(const T &a, const T &b) { return (a > b) - (a < b); }

/// Turns a float's bits into an int of the same rank, and back.
inline int64_t flipNegative(int64_t bits) { return bits < 0 ? bits ^ INT64_MAX : bits; }

inline int64_t floatRank(double value) {
  return std::isnan(value) ? INT64_MAX : flipNegative(std::bit_cast<int64_t>(value));
}

/// Whether values that differ in their bytes always differ.
inline bool hasOneForm(const Layout &layout) {
  return layout.key == Key::Byte || layout.key == Key::Int;
}

inline int64_t compareValues(const Layout &layout, const std::byte *a, const std::byte *b) {
  switch (layout.key) {
  case Key::Byte: return threeWay(*a, *b);
  case Key::Int: return threeWay(load<int64_t>(a), load<int64_t>(b));
  case Key::Float: return threeWay(floatRank(load<double>(a)), floatRank(load<double>(b)));
  case Key::None: break;
  }
  return layout.compare(a, b);
}

/// How many of `count` ascending values are less than `value`, or with `orEqual` at most it.
int64_t countBefore(const Layout &layout, const std::byte *values, int64_t count,
                    const std::byte *value, bool orEqual);

} // namespace mgs::runtime
