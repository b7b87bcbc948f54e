// Sums, comparisons and blends have circuits of their own. Any other arithmetic is tabulated: it is
// applied to each value that its operands' wires can spell, and the wires then pick among the
// results. A result that depends on a parameter is computed before the sweep, as a setting. That is
// how `bit_and (shift_right rule k) 1` becomes logic, whatever `rule` is.
#include "ir/circuit/Evaluator.h"

#include <llvm/ADT/SetVector.h>

#include <bit>

namespace mgs::ir {
namespace {

using kernel::Ids;
using kernel::Kind;
using kernel::Node;
using kernel::Range;
using kernel::Sort;

constexpr std::size_t maxSelectors = 9;
constexpr std::size_t maxNodes = 20'000;
/// A word of 64 cells has the same pattern of this many digits of the column.
constexpr unsigned maxCoordinateDigits = 6;
constexpr std::int64_t maxSides = 16;

[[noreturn]] void giveUp(std::string reason) { throw NoCircuit{std::move(reason)}; }

bool isArithmetic(const Node &node) {
  return node.is(Kind::Compute) || node.is(Kind::Select) || node.is(Kind::Lookup) ||
         node.is(Kind::Call);
}

bool addsCoordinate(const kernel::Builder &b, kernel::Id id, unsigned depth = 0) {
  constexpr unsigned deepest = 6;
  const Node &node = b[id];
  const bool isSum = node.computes(Opcode::Add) || node.computes(Opcode::Subtract);
  return node.is(Kind::Coordinate) ||
         (isSum && depth < deepest &&
          llvm::any_of(
              node.operands, [&](kernel::Id term) { return addsCoordinate(b, term, depth + 1); }));
}

} // namespace

Number Evaluator::numberOf(Id id) {
  const std::optional<Number> number = tryNumber(symbolOf(id));
  if (!number)
    giveUp("a value has too wide a range");
  return *number;
}

Wire Evaluator::wireOf(const Number &flag) {
  const std::vector<Wire> digits = arithmetic.digits(flag, 0);
  return digits.empty() ? 0 : digits.front();
}

Evaluator::Symbol Evaluator::symbolOf(Id id) {
  if (b.isSetup(id))
    return Table{{}, {id}};
  if (auto found = symbols.find(id); found != symbols.end())
    return found->second;
  if (logic.nodes.size() > maxNodes || b.kernel.nodes.size() > maxNodes)
    giveUp("the circuit would be too large");
  Symbol symbol = evaluate(id);
  if (const auto *number = std::get_if<Number>(&symbol); number && !number->isModest())
    giveUp("a value has too wide a range");
  return symbols[id] = std::move(symbol);
}

Evaluator::Symbol Evaluator::evaluate(Id id) {
  const Node node = b[id];
  switch (node.kind) {
  case Kind::Narrow: return symbolOf(node.operands.front());
  case Kind::Inside:
    return Number::ofBits(
        takesAllForInside ? 1 : logic.input({Input::Kind::Inside, static_cast<std::size_t>(id)}));
  case Kind::Load: {
    Input digit{Input::Kind::Cell, static_cast<std::size_t>(node.number)};
    for (Id offset : node.operands)
      digit.offset.push_back(b[offset].number);
    std::vector<Wire> wires;
    for (; digit.digit < node.range.digits(); ++digit.digit)
      wires.push_back(logic.input(digit));
    return Number::ofBits(wires, node.range.least);
  }
  case Kind::Coordinate:
  case Kind::Position: giveUp("it depends on the position by more than a short period");
  default: break;
  }
  if (!isArithmetic(node))
    giveUp("it loops, calls a function or reads a table at a distance");
  if (std::optional<Number> number = drawn(node, id))
    return *number;
  if (std::optional<Number> number = calculate(node))
    return *number;
  return tabulate(id);
}

std::optional<Number> Evaluator::numberOfSetting(Id entry) {
  const Node node = b[entry];
  auto setting = [&](Id flag) -> Wire {
    if (std::optional<std::int64_t> fixed = b.kernel.constant(flag))
      return *fixed != 0 ? 1 : 0;
    return logic.input({Input::Kind::Setting, static_cast<std::size_t>(flag)});
  };
  if (node.sort == Sort::Bool)
    return Number::ofBits(setting(entry));
  if (node.sort != Sort::Int || !Range{-(1 << 19), 1 << 19}.contains(node.range) ||
      !node.range.hasAtMost(1 << 10))
    return std::nullopt;
  const Id rise = b.compute(Opcode::Subtract, entry, b.integer(node.range.least));
  std::vector<Wire> wires;
  while (wires.size() < node.range.digits()) {
    const Id digit = b.compute(Opcode::BitAnd, rise, b.integer(std::int64_t{1} << wires.size()));
    wires.push_back(setting(b.compute(Opcode::Less, b.integer(0), digit)));
  }
  return Number::ofBits(wires, node.range.least);
}

std::optional<Number> Evaluator::pick(llvm::ArrayRef<Wire> selectors, llvm::ArrayRef<Id> entries) {
  if (llvm::all_equal(entries))
    return numberOfSetting(entries.front());
  const auto low = pick(selectors.drop_back(), entries.take_front(entries.size() / 2));
  const auto high = pick(selectors.drop_back(), entries.drop_front(entries.size() / 2));
  if (!low || !high)
    return std::nullopt;
  return arithmetic.choose(selectors.back(), *high, *low);
}

std::optional<Number> Evaluator::tryNumber(const Symbol &symbol) {
  const auto *table = std::get_if<Table>(&symbol);
  return table ? pick(table->selectors, table->entries) : std::get<Number>(symbol);
}

Evaluator::Table Evaluator::tableOf(Id id) {
  const Symbol symbol = symbolOf(id);
  if (const auto *table = std::get_if<Table>(&symbol))
    return *table;
  const auto &number = std::get<Number>(symbol);
  Table table{arithmetic.digits(number, number.least), {}};
  if (table.selectors.size() > maxSelectors)
    giveUp("a value has too wide a range");
  const Range range = b[b.withoutNarrowing(id)].range;
  for (std::int64_t rise = 0; rise < std::int64_t{1} << table.selectors.size(); ++rise)
    table.entries.push_back(
        b.constant(b[id].sort, std::clamp(number.least + rise, range.least, range.greatest)));
  return table;
}

Evaluator::Symbol Evaluator::tabulate(Id id) {
  Ids operands = b[id].operands;
  if (b[id].is(Kind::Call))
    operands.front() = b.boolean(true);
  std::vector<Table> tables;
  llvm::SetVector<Wire> selectors;
  for (Id operand : operands)
    selectors.set_union(tables.emplace_back(tableOf(operand)).selectors);
  if (selectors.size() > maxSelectors)
    giveUp("an operation depends on too many bits");

  Table result{{selectors.begin(), selectors.end()}, {}};
  for (std::size_t row = 0; row < std::size_t{1} << selectors.size(); ++row) {
    Ids arguments;
    for (const Table &table : tables) {
      std::size_t own = 0;
      for (auto [digit, wire] : llvm::enumerate(table.selectors))
        own |= (row >> (llvm::find(selectors, wire) - selectors.begin()) & 1) << digit;
      arguments.push_back(table.entries[own]);
    }
    result.entries.push_back(b.rebuild(id, arguments));
  }
  return result;
}

Number Evaluator::lowDigitsOf(Id id, unsigned digits) {
  const Node node = b[id];
  const Id lowest = b.integer((std::int64_t{1} << digits) - 1);
  if (b.isSetup(id))
    return numberOf(b.compute(Opcode::BitAnd, id, lowest));
  if (node.computes(Opcode::Add) || node.computes(Opcode::Subtract))
    return Arithmetic::add(lowDigitsOf(node.operands[0], digits),
                           arithmetic.scale(lowDigitsOf(node.operands[1], digits),
                                            node.computes(Opcode::Add) ? 1 : -1));
  if (!node.is(Kind::Coordinate))
    return numberOf(id);

  const std::int64_t offset = b[node.operands[0]].number;
  // Across the seam of a torus, the digits go on in step only if the extent is a whole period.
  if (offset != 0 && b.kernel.wraps == true) {
    const Id extent = b.add({Kind::Extent, Sort::Int, {}, node.number});
    b.check(b.compute(Opcode::Equal, b.compute(Opcode::BitAnd, extent, lowest), b.integer(0)));
  }
  std::vector<Wire> wires;
  while (wires.size() < digits)
    wires.push_back(logic.input({Input::Kind::Coordinate, static_cast<std::size_t>(node.number),
                                 static_cast<unsigned>(wires.size())}));
  return Number::ofBits(wires, offset);
}

/// The operations that have circuits of their own, when some operand is already made of wires.
std::optional<Number> Evaluator::calculate(const Node &node) {
  if (node.computes(Opcode::BitAnd) && node.sort == Sort::Int) {
    const auto mask = static_cast<std::uint64_t>(b.kernel.constant(node.operands[1]).value_or(0));
    const auto digits = static_cast<unsigned>(std::bit_width(mask));
    if (mask != 0 && std::has_single_bit(mask + 1) && digits <= maxCoordinateDigits &&
        addsCoordinate(b, node.operands[0])) {
      const Number whole = lowDigitsOf(node.operands[0], digits);
      std::vector<Wire> wires =
          arithmetic.digits(whole, whole.least & -(std::int64_t{1} << digits));
      wires.resize(digits);
      return Number::ofBits(wires);
    }
  }

  auto isWired = [&](Id id) { return std::holds_alternative<Number>(symbolOf(id)); };
  if (node.is(Kind::Call) || node.is(Kind::Lookup) || node.sort == Sort::Float ||
      (node.sort != Sort::Bool && !node.is(Kind::Select) && llvm::none_of(node.operands, isWired)))
    return std::nullopt;
  // A comparison of a table with a setting is smaller as a table, but logic is not.
  const bool isLogic = b[node.operands.front()].sort == Sort::Bool;
  if (!isLogic && llvm::none_of(node.operands, isWired))
    return std::nullopt;
  llvm::SmallVector<Number, 3> in;
  for (Id operand : node.operands) {
    const std::optional<Number> number = tryNumber(symbolOf(operand));
    if (!number)
      return std::nullopt;
    in.push_back(*number);
  }
  if (node.is(Kind::Select))
    return arithmetic.choose(wireOf(in[0]), in[1], in[2]);

  const Number &x = in.front();
  const Number &y = in.back();
  switch (node.opcode) {
    using enum Opcode;
  case Not: return Number::ofBits(logic.negation(wireOf(x)));
  case BitAnd:
    return isLogic ? std::optional(Number::ofBits(logic.both(wireOf(x), wireOf(y)))) : std::nullopt;
  case BitOr:
    return isLogic ? std::optional(Number::ofBits(logic.either(wireOf(x), wireOf(y))))
                   : std::nullopt;
  case Add: return Arithmetic::add(x, y);
  case Subtract: return Arithmetic::add(x, arithmetic.scale(y, -1));
  case Negate: return arithmetic.scale(x, -1);
  case Multiply:
    if (!x.terms.empty() && !y.terms.empty())
      return std::nullopt;
    return x.terms.empty() ? arithmetic.scale(y, x.least) : arithmetic.scale(x, y.least);
  case Equal: return Number::ofBits(arithmetic.equal(x, y));
  case Less: return Number::ofBits(arithmetic.less(x, y));
  case LessOrEqual: return Number::ofBits(logic.negation(arithmetic.less(y, x)));
  default: return std::nullopt;
  }
}

std::optional<kernel::Id> Evaluator::keyOf(Id draw, Opcode kind) const {
  if (!b[draw].computes(kind))
    return std::nullopt;
  const Node &bits = b[b[draw].operands.front()];
  if (!bits.computes(Opcode::Hash) || !b.isSetup(bits.operands[0]) ||
      !b[bits.operands[1]].is(Kind::Position))
    giveUp("a draw is made for another cell");
  return bits.operands[0];
}

/// A draw is `k / 2^53` for a whole `k`, so it is below `p` if `k` is below `ceil (p * 2^53)`.
Wire Evaluator::isBelow(Id key, const Table &limit, bool orEqual) {
  const Id all = b.real(static_cast<double>(std::int64_t{1} << Chance::digits));
  auto thresholdOf = [&](Id chance) {
    const Id scaled = b.compute(Opcode::Multiply, chance, all);
    const Id whole = orEqual ? b.compute(Opcode::Add, b.compute(Opcode::Floor, scaled), b.real(1))
                             : b.compute(Opcode::Ceil, scaled);
    const Id capped = b.select(b.compute(Opcode::Less, whole, all), whole, all);
    return b.compute(Opcode::Truncate,
                     b.select(b.compute(Opcode::Less, b.real(0), whole), capped, b.real(0)));
  };
  Chance chance{key, {}};
  for (Id value : llvm::SetVector<Id>(limit.entries.begin(), limit.entries.end())) {
    std::vector<Id> isThis;
    isThis.reserve(limit.entries.size());
    for (Id entry : limit.entries)
      isThis.push_back(b.boolean(entry == value));
    chance.cases.push_back({wireOf(*pick(limit.selectors, isThis)), thresholdOf(value)});
  }
  auto isSame = [&](const Chance &other) {
    return other.key == key &&
           std::ranges::equal(other.cases, chance.cases, [](const auto &x, const auto &y) {
             return x.cells == y.cells && x.threshold == y.threshold;
           });
  };
  const auto index = static_cast<std::size_t>(llvm::find_if(chances, isSame) - chances.begin());
  if (index == chances.size())
    chances.push_back(chance);
  return logic.input({Input::Kind::Chance, index});
}

std::optional<Number> Evaluator::drawn(const Node &node, Id id) {
  if (node.computes(Opcode::Less) || node.computes(Opcode::LessOrEqual)) {
    const bool orEqual = node.computes(Opcode::LessOrEqual);
    if (std::optional<Id> key = keyOf(node.operands[0], Opcode::KeyedFloat))
      return Number::ofBits(isBelow(*key, tableOf(node.operands[1]), orEqual));
    if (std::optional<Id> key = keyOf(node.operands[1], Opcode::KeyedFloat)) {
      // Nothing is above nan, just as nothing is above 2.
      Table limit = tableOf(node.operands[0]);
      for (Id &entry : limit.entries)
        entry = b.select(b.compute(Opcode::Equal, entry, entry), entry, b.real(2));
      return Number::ofBits(logic.negation(isBelow(*key, limit, !orEqual)));
    }
  }
  const std::optional<Id> key = keyOf(id, Opcode::KeyedInt);
  if (!key) {
    if (node.computes(Opcode::KeyedFloat) || node.computes(Opcode::Hash) ||
        node.opcode == Opcode::KeyedNormal)
      giveUp("a draw is used other than by comparing it");
    return std::nullopt;
  }
  const std::int64_t sides = b.kernel.constant(node.operands[1]).value_or(0);
  if (sides < 1 || sides > maxSides)
    giveUp("a draw has too many outcomes");
  std::vector<Wire> wires;
  if (std::has_single_bit(static_cast<std::uint64_t>(sides))) {
    while (std::int64_t{1} << wires.size() < sides)
      wires.push_back(logic.input({Input::Kind::Coin, static_cast<std::size_t>(*key),
                                   static_cast<unsigned>(wires.size())}));
    return Number::ofBits(wires);
  }
  Number outcome;
  for (std::int64_t side = 1; side < sides; ++side) {
    const Table limit{{}, {b.real(static_cast<double>(side) / static_cast<double>(sides))}};
    outcome = Arithmetic::add(outcome, Number::ofBits(logic.negation(isBelow(*key, limit, false))));
  }
  return outcome;
}

} // namespace mgs::ir
