#pragma once

#include "ir/circuit/Logic.h"

namespace mgs::ir {

/// A small int made of wires: `least`, plus 2 to the `weight` for each term whose wire is true.
/// Sums stay in this form, so that a count of neighbours becomes one tree of adders at the end.
/// A bool is 0 or 1, and a constructor is its number.
struct Number {
  struct Term {
    unsigned weight;
    Wire wire;
    auto operator<=>(const Term &) const = default;
  };

  std::int64_t least = 0;
  /// Ascending.
  std::vector<Term> terms = {};

  /// The greatest value, less the least.
  std::int64_t span() const;
  /// Whether it is small enough to compute with.
  bool isModest() const;

  static Number ofBits(llvm::ArrayRef<Wire> bits, std::int64_t least = 0);
};

class Arithmetic {
public:
  explicit Arithmetic(Logic &logic) : logic(logic) {}

  static Number add(const Number &a, const Number &b);
  Number scale(const Number &number, std::int64_t factor);
  Number choose(Wire condition, const Number &whenTrue, const Number &whenFalse);
  Wire equal(const Number &a, const Number &b);
  Wire less(const Number &a, const Number &b);

  /// The binary digits of the number less `origin`, which is at most its least; lowest first.
  std::vector<Wire> digits(const Number &number, std::int64_t origin);

private:
  Logic &logic;
};

} // namespace mgs::ir
