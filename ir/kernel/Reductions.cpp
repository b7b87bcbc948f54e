// A fold whose every field is a sum of ints, a minimum or a maximum gives one result in any order,
// so lanes and threads can each keep a total of their own. Any other takes the elements in order.
#include "ir/kernel/Lowering.h"

namespace mgs::ir::kernel {
namespace {

using Combine = Reduction::Combine;

/// Whether a float is nan or -0.0.
Id isOdd(Builder &b, Id real) {
  return b.either(b.negation(b.compute(Opcode::Equal, real, real)),
                  b.compute(Opcode::Equal, b.compute(Opcode::Rank, real), b.integer(-1)));
}

/// Reads the next total as the total, combined in one way with something that does not depend on
/// it.
class Reader {
public:
  Reader(Builder &builder, Id total, Combine combine)
      : meetsOddFloat(builder.boolean(false)), b(builder), total(total), combine(combine) {}

  /// Whether a float was compared by an operator, which differs from the total order on nan and
  /// -0.0.
  bool usesOperator = false;
  /// Whether the total meets one of those two.
  Id meetsOddFloat;

  /// That something. A float stands by its rank.
  std::optional<Id> contributionTo(Id next, Id mask) {
    if (next == total)
      return identity();
    if (!b[next].isSequential || ++visited > maxVisited)
      return std::nullopt;
    const Node node = b[next];
    if (node.is(Kind::Select) && !b[node.operands[0]].isSequential) {
      const std::optional<Id> whenTrue =
          contributionTo(node.operands[1], b.both(mask, node.operands[0]));
      const std::optional<Id> whenFalse =
          contributionTo(node.operands[2], b.both(mask, b.negation(node.operands[0])));
      return whenTrue && whenFalse
                 ? std::optional(b.select(node.operands[0], *whenTrue, *whenFalse))
                 : std::nullopt;
    }
    if (node.operands.size() < 2)
      return std::nullopt;
    const llvm::ArrayRef<Id> pair = llvm::ArrayRef(node.operands).take_back(2);
    const bool isFirst = b[pair[0]].isSequential;
    const Id other = pair[isFirst ? 1 : 0];
    if (b[other].isSequential || !combines(node, isFirst))
      return std::nullopt;
    const std::optional<Id> before = contributionTo(pair[isFirst ? 0 : 1], mask);
    if (b[other].sort == Sort::Float)
      meetsOddFloat = b.either(meetsOddFloat, b.both(mask, isOdd(b, other)));
    if (!before || node.is(Kind::Compute))
      return before ? std::optional(b.compute(node.opcode, *before, other)) : before;
    if (*before == identity())
      return keyOf(other);
    const Id isLess = b.compute(Opcode::Less, *before, keyOf(other));
    return b.select(combine == Combine::Minimum ? isLess : b.negation(isLess), *before,
                    keyOf(other));
  }

  Id keyOf(Id value) {
    return b[value].sort == Sort::Float ? b.compute(Opcode::Rank, value) : value;
  }

private:
  static constexpr unsigned maxVisited = 200;

  Id identity() {
    if (b[total].sort == Sort::Bool)
      return b.boolean(combine == Combine::Minimum);
    return b.integer(combine == Combine::Sum       ? 0
                     : combine == Combine::Minimum ? INT64_MAX
                                                   : INT64_MIN);
  }

  bool combines(const Node &node, bool totalIsFirst) {
    if (node.sort == Sort::Bool)
      return combine != Combine::Sum &&
             node.computes(combine == Combine::Minimum ? Opcode::BitAnd : Opcode::BitOr);
    if (combine == Combine::Sum)
      return node.sort == Sort::Int &&
             (node.computes(Opcode::Add) || (node.computes(Opcode::Subtract) && totalIsFirst));
    if (!node.is(Kind::Select))
      return false;
    const Node test = b[node.operands[0]];
    Ids ordered{node.operands[1], node.operands[2]};
    if (combine == Combine::Maximum)
      std::swap(ordered[0], ordered[1]);
    if (!test.computes(Opcode::Less) && !test.computes(Opcode::LessOrEqual))
      return false;
    usesOperator |= test.operands == ordered && node.sort == Sort::Float;
    return test.operands == ordered || test.operands == Ids{keyOf(ordered[0]), keyOf(ordered[1])};
  }

  Builder &b;
  const Id total;
  const Combine combine;
  unsigned visited = 0;
};

} // namespace

std::vector<Reduction> findReductions(Builder &b, const Ids &initial, const Ids &totals,
                                      const Ids &next) {
  std::vector<Reduction> found;
  Ids oddities;
  for (auto [start, total, after] : llvm::zip_equal(initial, totals, next))
    for (Combine combine : {Combine::Sum, Combine::Maximum, Combine::Minimum}) {
      Reader reader(b, total, combine);
      const bool mayAdd = combine != Combine::Sum || b[total].sort == Sort::Int;
      if (std::optional<Id> contribution =
              mayAdd ? reader.contributionTo(after, b.boolean(true)) : std::nullopt) {
        found.push_back({combine, total, *contribution});
        if (reader.usesOperator)
          oddities.append({isOdd(b, start), reader.meetsOddFloat});
        break;
      }
    }
  if (found.size() == totals.size()) {
    for (Id odd : oddities)
      b.check(b.negation(odd));
    return found;
  }
  found.clear();
  for (auto [total, after] : llvm::zip_equal(totals, next))
    found.push_back({Combine::InOrder, total, after});
  return found;
}

} // namespace mgs::ir::kernel
