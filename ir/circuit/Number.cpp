#include "ir/circuit/Number.h"

#include <llvm/ADT/STLExtras.h>

#include <bit>
#include <deque>

namespace mgs::ir {

std::int64_t Number::span() const {
  std::int64_t total = 0;
  for (const Term &term : terms)
    total += std::int64_t{1} << term.weight;
  return total;
}

bool Number::isModest() const {
  constexpr std::int64_t limit = 1 << 20;
  constexpr std::size_t maxTerms = 1024;
  return -limit < least && least < limit && span() < limit && terms.size() <= maxTerms;
}

Number Number::ofBits(llvm::ArrayRef<Wire> bits, std::int64_t least) {
  Number number{least};
  for (auto [weight, wire] : llvm::enumerate(bits))
    if (wire == 1)
      number.least += std::int64_t{1} << weight;
    else if (wire != 0)
      number.terms.push_back({static_cast<unsigned>(weight), wire});
  return number;
}

Number Arithmetic::add(const Number &a, const Number &b) {
  Number sum{a.least + b.least};
  std::ranges::merge(a.terms, b.terms, std::back_inserter(sum.terms));
  return sum;
}

/// A negative term is made positive: `-w` is `not w - 1`.
Number Arithmetic::scale(const Number &number, std::int64_t factor) {
  Number product{factor * (factor < 0 ? number.least + number.span() : number.least)};
  for (unsigned bit = 0; std::abs(factor) >> bit != 0; ++bit)
    if ((std::abs(factor) >> bit & 1) != 0)
      for (auto [weight, wire] : number.terms)
        product.terms.push_back({weight + bit, factor < 0 ? logic.negation(wire) : wire});
  llvm::sort(product.terms);
  return product;
}

/// What the two have in common stays out of the choice, so `if c then n + 1 else n` is `n + c`.
Number Arithmetic::choose(Wire condition, const Number &whenTrue, const Number &whenFalse) {
  Number common{std::min(whenTrue.least, whenFalse.least)};
  std::ranges::set_intersection(whenTrue.terms, whenFalse.terms, std::back_inserter(common.terms));
  auto ownDigits = [&](const Number &number) {
    Number own{number.least};
    std::ranges::set_difference(number.terms, common.terms, std::back_inserter(own.terms));
    return digits(own, common.least);
  };
  std::vector<Wire> a = ownDigits(whenTrue);
  std::vector<Wire> b = ownDigits(whenFalse);
  a.resize(std::max(a.size(), b.size()));
  b.resize(a.size());
  for (auto [bit, other] : llvm::zip_equal(a, b))
    bit = logic.choose(condition, bit, other);
  return add(common, Number::ofBits(a));
}

/// Full adders take three wires of one weight to one of that weight and one of the next.
std::vector<Wire> Arithmetic::digits(const Number &number, std::int64_t origin) {
  std::int64_t constant = number.least - origin;
  std::size_t width = std::bit_width(static_cast<std::uint64_t>(constant + number.span()));
  std::vector<std::deque<Wire>> columns(width + 1);
  for (auto [weight, wire] : number.terms)
    columns[weight].push_back(wire);
  std::vector<Wire> bits;
  for (std::size_t weight = 0; weight < width; ++weight) {
    std::deque<Wire> &column = columns[weight];
    if ((constant >> weight & 1) != 0)
      column.push_back(1);
    auto take = [&] {
      Wire wire = column.empty() ? 0 : column.front();
      column.erase(column.begin(), column.begin() + (column.empty() ? 0 : 1));
      return wire;
    };
    while (column.size() > 1) {
      std::array three{take(), take(), take()};
      column.push_back(logic.parity(three[0], three[1], three[2]));
      columns[weight + 1].push_back(logic.majority(three[0], three[1], three[2]));
    }
    bits.push_back(take());
  }
  return bits;
}

Wire Arithmetic::equal(const Number &a, const Number &b) {
  if (a.least + a.span() < b.least || b.least + b.span() < a.least)
    return 0;
  std::int64_t origin = std::min(a.least, b.least);
  Wire same = 1;
  // From the top, so that comparisons of one count with nearby constants share their first gates.
  std::vector<Wire> left = digits(a, origin);
  std::vector<Wire> right = digits(b, origin);
  left.resize(std::max(left.size(), right.size()));
  right.resize(left.size());
  for (std::size_t bit = left.size(); bit-- > 0;)
    same = logic.both(same, logic.parity(left[bit], right[bit], 1));
  return same;
}

Wire Arithmetic::less(const Number &a, const Number &b) {
  if (a.least + a.span() < b.least || a.least >= b.least + b.span())
    return a.least < b.least ? 1 : 0;
  std::int64_t origin = std::min(a.least, b.least);
  Wire borrow = 0;
  for (auto [x, y] : llvm::zip_longest(digits(a, origin), digits(b, origin)))
    borrow = logic.majority(logic.negation(x.value_or(0)), y.value_or(0), borrow);
  return borrow;
}

} // namespace mgs::ir
