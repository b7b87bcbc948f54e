// The rule is run on wires in place of values, so any spelling of it gives a circuit.
//
// Sums, comparisons and branches have circuits of their own. Any other operation is tabulated: it
// is applied to each value that its operands' wires can spell, and the wires then pick among the
// results. A result that depends on a parameter is computed once at run time, as a setting. That is
// how `bit_and (shift_right rule k) 1` becomes logic, whatever `rule` is.
//
// Three facts are then proved of the circuit as a whole: that it cannot fail, that its output is
// again one of the states, and, if so, that it cannot tell a missing neighbour from a zero.
#include "ir/circuit/Synthesise.h"

#include "ir/analysis/Lanewise.h"
#include "ir/analysis/Ranges.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/circuit/Diagrams.h"
#include "ir/circuit/Number.h"
#include "ir/passes/Simplify.h"

#include <fmt/core.h>
#include <llvm/Support/SaveAndRestore.h>

#include <bit>

namespace mgs::ir {
namespace {

constexpr std::size_t maxSelectors = 9;
constexpr std::size_t maxNodes = 20'000;
constexpr std::size_t maxGates = 800;
constexpr std::int64_t maxIntStates = 16;
constexpr std::int64_t maxConstructors = 256;

/// One entry for each combination of values of the selectors. Without any, a plain IR value.
struct Table {
  std::vector<Wire> selectors;
  Values entries;
};

using Symbol = std::variant<Number, Table>;

std::size_t bitsFor(std::int64_t greatest) {
  return std::bit_width(static_cast<std::uint64_t>(greatest));
}

/// Whether wires can spell values of the type.
bool isNumeric(const Type &type) {
  return type.is(Type::Kind::Bool) || type.is(Type::Kind::Int) || type.isEnumeration();
}

/// Runs a rule symbolically. As a simplifier, it builds the region of settings as it goes.
class Synthesiser : public Simplifier {
public:
  enum class Edges : std::uint8_t { Seen, TakenForZeros };

  Synthesiser(Module &module, const Op &trans, std::size_t bits)
      : Simplifier(module), trans(trans), bits(bits) {
    block = &settingsCode;
    location = trans.location;
  }

  Logic logic;
  Arithmetic arithmetic{logic};
  Wire fails = 0;
  /// The cells that the rule reads.
  std::map<Offset, Number> cells;
  /// For each of them, a wire that is true if it is missing.
  std::map<Offset, Wire> absent;
  std::optional<std::string> obstacle;

  Number run(Edges treatment) {
    edges = treatment;
    emitted = {};
    symbols[elementOf(trans)] = cellAt(Offset(trans.type->topology->rank));
    evaluate(replacementOf(trans));
    return emitted;
  }

  Block finishSettings() {
    settingsCode.result = tuple(settings);
    return settingsCode;
  }

private:
  Number giveUp(const std::string &reason) {
    obstacle = obstacle.value_or(reason);
    return {};
  }

  Number giveUpOn(const Op &op) {
    return giveUp(
        fmt::format("`{}` at {} has no circuit", infoOf(op.opcode).name, briefly(op.location)));
  }

  Number cellAt(const Offset &offset) {
    bool isCentre = llvm::all_of(offset, std::logical_not());
    Wire exists = isCentre ? 1 : logic.input({Input::Kind::Exists, offset});
    std::vector<Wire> wires(bits);
    for (auto [bit, wire] : llvm::enumerate(wires))
      wire = logic.input({Input::Kind::Cell, offset, bit});
    absent[offset] = logic.negation(exists);
    return cells[offset] = Number::ofBits(wires);
  }

  Symbol symbolOf(Value *value) {
    auto found = symbols.find(value);
    return found != symbols.end() ? found->second : Table{{}, {value}};
  }

  Wire wireOf(Value *condition) {
    std::vector<Wire> digits = arithmetic.digits(asNumber(symbolOf(condition)), 0);
    return digits.empty() ? 0 : digits.front();
  }

  Wire settingFor(Value *condition) {
    if (condition->isConstant())
      return condition->equals(true) ? 1 : 0;
    if (!llvm::is_contained(settings, condition))
      settings.push_back(condition);
    auto index = static_cast<std::size_t>(llvm::find(settings, condition) - settings.begin());
    return logic.input({Input::Kind::Setting, {}, index});
  }

  std::optional<Number> numberOf(Value *entry) {
    if (entry->type == types.boolean)
      return Number::ofBits(settingFor(entry));
    if (entry->type->isEnumeration())
      entry = place(Opcode::Tag, types.integer, {entry});
    if (entry->type != types.integer)
      return std::nullopt;
    llvm::ConstantRange range = ranges.of(entry);
    if (range.getMinSignedBits() > 20 || (!entry->isConstant() && range.getMinSignedBits() > 10))
      return std::nullopt;
    std::int64_t least = range.getSignedMin().getSExtValue();
    Value *rise = place(Opcode::Subtract, types.integer, {entry, integer(least)});
    std::vector<Wire> wires;
    while (wires.size() < bitsFor(range.getSignedMax().getSExtValue() - least)) {
      Value *bit =
          place(Opcode::BitAnd, types.integer, {rise, integer(std::int64_t{1} << wires.size())});
      wires.push_back(settingFor(place(Opcode::Less, types.boolean, {integer(0), bit})));
    }
    return Number::ofBits(wires, least);
  }

  std::optional<Number> pick(llvm::ArrayRef<Wire> selectors, llvm::ArrayRef<Value *> entries) {
    if (selectors.empty())
      return numberOf(entries.front());
    std::optional<Number> low = pick(selectors.drop_back(), entries.take_front(entries.size() / 2));
    std::optional<Number> high =
        pick(selectors.drop_back(), entries.drop_front(entries.size() / 2));
    if (!low || !high)
      return std::nullopt;
    return arithmetic.choose(selectors.back(), *high, *low);
  }

  std::optional<Number> tryNumber(const Symbol &symbol) {
    const auto *table = std::get_if<Table>(&symbol);
    return table ? pick(table->selectors, table->entries) : std::get<Number>(symbol);
  }

  Number asNumber(const Symbol &symbol) {
    std::optional<Number> number = tryNumber(symbol);
    return number ? *number : giveUp("a value has too wide a range");
  }

  Value *constantOf(const Type *type, std::int64_t value) {
    if (!type->isEnumeration())
      return type == types.boolean ? boolean(value != 0) : integer(value);
    return place(Opcode::Construct, type, {},
                 {.index = std::min(value, std::ssize(type->payloads) - 1)});
  }

  Table asTable(Value *value) {
    Symbol symbol = symbolOf(value);
    if (const auto *table = std::get_if<Table>(&symbol))
      return *table;
    const Number &number = std::get<Number>(symbol);
    // A `fail` stands for a number whatever its type.
    if (!isNumeric(*value->type))
      giveUp("the rule may fail");
    Table table{arithmetic.digits(number, number.least), {}};
    if (table.selectors.size() > maxSelectors) {
      giveUp("a value has too wide a range");
      table.selectors.clear();
    }
    for (std::int64_t rise = 0; rise < std::int64_t{1} << table.selectors.size(); ++rise)
      table.entries.push_back(
          constantOf(value->type, number.least + std::min(rise, number.span())));
    return table;
  }

  /// Applies `compute` to each combination of the values that the operands may have.
  Symbol tabulate(const Values &operands, llvm::function_ref<Value *(const Values &)> compute) {
    std::vector<Table> tables;
    llvm::SetVector<Wire> selectors;
    for (Value *operand : operands)
      selectors.set_union(tables.emplace_back(asTable(operand)).selectors);
    if (selectors.size() > maxSelectors)
      return giveUp("an operation depends on too many bits");
    Table result{{selectors.begin(), selectors.end()}, {}};
    for (std::size_t row = 0; !obstacle && row < std::size_t{1} << selectors.size(); ++row) {
      Values arguments;
      for (const Table &table : tables) {
        std::size_t own = 0;
        for (auto [digit, wire] : llvm::enumerate(table.selectors))
          own |= (row >> (llvm::find(selectors, wire) - selectors.begin()) & 1) << digit;
        arguments.push_back(table.entries[own]);
      }
      result.entries.push_back(compute(arguments));
    }
    return obstacle ? Symbol(Number{}) : result;
  }

  /// Entries are computed whether or not they can arise, so none may trap.
  Value *computeEntry(const Op &op, Values in) {
    if (op.is(Opcode::At)) {
      const Op *list = in[0]->definedBy(Opcode::Elements);
      const auto *index = in[1]->constant<std::int64_t>();
      if (list && index && !list->operands.empty())
        return list->operands[std::clamp<std::int64_t>(*index, 0, std::ssize(list->operands) - 1)];
      giveUpOn(op);
    } else if ((op.is(Opcode::Divide) || op.is(Opcode::Modulo)) && op.type == types.integer) {
      if (!in[1]->isConstant())
        giveUpOn(op);
      if (in[1]->equals(std::int64_t{0}))
        return in[0];
    }
    return place(op.opcode, op.type, std::move(in), op);
  }

  Symbol evaluate(const Block &code) {
    for (const Op *op : code.ops) {
      if (logic.nodes.size() > maxNodes || settingsCode.ops.size() > maxNodes)
        giveUp("the circuit would be too large");
      if (obstacle)
        return Number{};
      Symbol symbol = evaluate(*op);
      if (const auto *number = std::get_if<Number>(&symbol); number && !number->isModest())
        giveUp("a value has too wide a range");
      symbols[op] = std::move(symbol);
    }
    return symbolOf(code.result);
  }

  Symbol evaluate(const Op &op) {
    switch (op.opcode) {
      using enum Opcode;
    case Neighbor: return cellAt(*op.offset);
    case HasNeighbor:
      return Number::ofBits(edges == Edges::Seen ? logic.input({Input::Kind::Exists, *op.offset})
                                                 : 1);
    case If:
    case Switch: return branch(op);
    case Require:
      fails = logic.either(fails, logic.both(active, logic.negation(wireOf(op.operands[0]))));
      return Number{};
    case Fail: fails = logic.either(fails, active); return Number{};
    case Emit: emitted = asNumber(symbolOf(op.operands[0])); return Number{};
    default: break;
    }
    // The kernel has only the planes, and nothing else of `self`.
    if (llvm::is_contained(op.operands, trans.parameters.front()))
      return giveUpOn(op);
    if (std::optional<Number> number = calculate(op))
      return *number;
    return tabulate(op.operands, [&](const Values &in) { return computeEntry(op, in); });
  }

  /// The operations that have circuits of their own, when some operand is already made of wires.
  std::optional<Number> calculate(const Op &op) {
    auto isWired = [&](Value *value) { return std::holds_alternative<Number>(symbolOf(value)); };
    if (llvm::none_of(op.operands, isWired) || op.operands.size() > 2)
      return std::nullopt;
    std::optional<Number> a = tryNumber(symbolOf(op.operands.front()));
    std::optional<Number> b = tryNumber(symbolOf(op.operands.back()));
    if (!a || !b)
      return std::nullopt;
    switch (op.opcode) {
      using enum Opcode;
    case Tag: return op.operands[0]->type->isEnumeration() ? a : std::nullopt;
    case Not: return Number::ofBits(logic.negation(wireOf(op.operands[0])));
    case Add: return Arithmetic::add(*a, *b);
    case Subtract: return Arithmetic::add(*a, arithmetic.scale(*b, -1));
    case Negate: return arithmetic.scale(*a, -1);
    case Multiply:
      if (!a->terms.empty() && !b->terms.empty())
        return std::nullopt;
      return a->terms.empty() ? arithmetic.scale(*b, a->least) : arithmetic.scale(*a, b->least);
    case Equal: return Number::ofBits(arithmetic.equal(*a, *b));
    case Less: return Number::ofBits(arithmetic.less(*a, *b));
    case LessOrEqual: return Number::ofBits(logic.negation(arithmetic.less(*b, *a)));
    default: return std::nullopt;
    }
  }

  Symbol branch(const Op &op) {
    struct Arm {
      Wire chosen;
      Number result, emitted;
    };
    std::vector<Arm> arms;
    Wire unclaimed = 1;
    Number before = emitted;
    for (auto [index, region] : llvm::enumerate(op.regions)) {
      Wire chosen = unclaimed;
      if (index + 1 < op.regions.size())
        chosen = op.is(Opcode::If)
                     ? wireOf(op.operands[0])
                     : arithmetic.equal(asNumber(symbolOf(op.operands[0])),
                                        asNumber(Table{{}, {integer((*op.labels)[index])}}));
      unclaimed = logic.both(unclaimed, logic.negation(chosen));
      llvm::SaveAndRestore inArm(active, logic.both(active, chosen));
      emitted = before;
      Symbol result = evaluate(region);
      arms.push_back({chosen, op.type->isUnit() ? Number{} : asNumber(result), emitted});
    }
    Number result = arms.back().result;
    for (const Arm &arm : llvm::drop_end(arms)) {
      result = arithmetic.choose(arm.chosen, arm.result, result);
      emitted = arithmetic.choose(arm.chosen, arm.emitted, emitted);
    }
    return result;
  }

  const Op &trans;

  std::size_t bits;
  Edges edges = Edges::Seen;
  std::map<const Value *, Symbol> symbols;
  /// True for the cells that reach the code in hand.
  Wire active = 1;
  Number emitted;
  Ranges ranges;
  Block settingsCode;
  Values settings;

  Scope scope{*this};
};

/// The greatest constant that the rule compares a cell with or divides it by, which is presumably a
/// state.
std::int64_t greatestNamedState(const Op &trans) {

  std::int64_t greatest = 1;
  forEachOp(replacementOf(trans), [&](const Op &op) {
    if (op.operands.empty() ||
        (op.operands[0] != elementOf(trans) && !op.operands[0]->definedBy(Opcode::Neighbor)))
      return;
    if ((op.is(Opcode::Equal) || op.is(Opcode::Less) || op.is(Opcode::Divide)) &&
        op.operands[1]->constant<std::int64_t>())
      greatest = std::max(greatest, *op.operands[1]->constant<std::int64_t>());
    if (op.is(Opcode::Switch))
      greatest = std::max(greatest, *llvm::max_element(*op.labels));
  });
  return greatest;
}

std::variant<Circuit, std::string> synthesiseFor(Module &module, Op &trans, std::int64_t states) {
  std::size_t bits = bitsFor(states - 1);
  Synthesiser s(module, trans, bits);
  Number next = s.run(Synthesiser::Edges::Seen);
  Wire fails = s.fails;
  Number blind = s.run(Synthesiser::Edges::TakenForZeros);
  if (s.obstacle)
    return *s.obstacle;

  Wire possible = 1;
  for (const auto &[offset, cell] : s.cells) {
    Number limit = s.arithmetic.choose(s.absent[offset], {1}, {states});
    possible = s.logic.both(possible, s.arithmetic.less(cell, limit));
  }
  auto isRuledOut = [&](Wire wire) {
    return isProvablyFalse(s.logic, s.logic.both(possible, wire));
  };
  if (fails != 0 && !isRuledOut(fails))
    return "the rule may fail";
  Wire strays = s.logic.either(s.arithmetic.less(next, {0}), s.arithmetic.less({states - 1}, next));
  if (trans.type->content()->is(Type::Kind::Int) && strays != 0 && !isRuledOut(strays))
    return fmt::format("the values do not stay within {} states from 0", states);

  Circuit circuit{states};
  circuit.seesEdges = !isRuledOut(s.logic.negation(s.arithmetic.equal(next, blind)));
  // The low digits are the same from any origin that is a multiple of the next power of two.
  const Number &chosen = circuit.seesEdges ? next : blind;
  std::vector<Wire> outputs =
      s.arithmetic.digits(chosen, chosen.least & -(std::int64_t{1} << bits));
  outputs.resize(bits);
  s.logic.extract(outputs, circuit);
  if (circuit.gates.size() > maxGates)
    return "the circuit would be too large";
  Block settings = s.finishSettings();
  if (settings.result->type->isBoxed())
    return "the rule depends on too many values from outside";
  circuit.settings = static_cast<RegionIndex>(trans.regions.size());
  trans.regions.push_back(std::move(settings));
  return circuit;
}

} // namespace

std::variant<Circuit, std::string> synthesise(Module &module, Op &trans) {
  const Type &content = *trans.type->content();
  std::variant<Circuit, std::string> outcome = "`" + toString(content) + "` has too many values";
  const std::int64_t states = content.is(Type::Kind::Bool) ? 2 : std::ssize(content.payloads);
  if (!isNumeric(content) || states == 1 || states > maxConstructors)
    return outcome;
  if (std::optional<std::string> obstacle = obstacleToLanes(trans, replacementOf(trans)))
    return *obstacle;
  if (!content.is(Type::Kind::Int))
    return synthesiseFor(module, trans, states);
  for (std::int64_t last = greatestNamedState(trans); last < maxIntStates && outcome.index() != 0;
       ++last)
    outcome = synthesiseFor(module, trans, last + 1);
  return outcome;
}

} // namespace mgs::ir
