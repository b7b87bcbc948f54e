// Two facts are proved of a circuit as a whole, if they can be: that no check fails, and that it
// cannot tell a missing neighbour from one whose bits are zero. Each spares the gates that would
// ask.
#include "ir/circuit/Synthesise.h"

#include "ir/circuit/Diagrams.h"
#include "ir/circuit/Evaluator.h"

namespace mgs::ir {
namespace {

using kernel::Id;
using kernel::Kernel;
using kernel::Kind;
using kernel::Node;
using kernel::Range;

constexpr std::size_t maxGates = 1200;
constexpr std::int64_t wordBits = 64;

/// Visits every wire that leaves the gates.
void forEachResult(Circuit &circuit, llvm::function_ref<void(Wire &)> visit) {
  for (std::vector<Wire> &digits : circuit.outputs)
    llvm::for_each(digits, visit);
  for (Circuit::Addend &addend : circuit.addends)
    llvm::for_each(addend.digits, visit);
  visit(circuit.fails);
}

std::vector<Wire> resultsOf(Circuit &circuit) {
  std::vector<Wire> wires;
  forEachResult(circuit, [&](Wire wire) { wires.push_back(wire); });
  return wires;
}

std::optional<std::string> obstacleToPlanes(const Kernel &kernel) {
  for (const kernel::Input &input : kernel.inputs)
    if (input.isLive && !fitsBitPlanes(input.range))
      return "a field that it reads has too many values";
  for (const kernel::Output &output : kernel.outputs)
    if (!output.kept && !fitsBitPlanes(output.range))
      return "a field that it gives has too many values";
  if (kernel.hasLive([](const Node &node) { return node.is(Kind::Reach); }))
    return "an offset is not a constant";
  if (kernel.margin(kernel.rank - 1) >= wordBits)
    return "it reaches too far along a row";
  for (const kernel::Reduction &reduction : kernel.reductions)
    if (reduction.combine != kernel::Reduction::Combine::Sum &&
        (reduction.combine != kernel::Reduction::Combine::Maximum ||
         kernel[reduction.total].sort != kernel::Sort::Bool))
      return "it is not a sum or a search";
  return std::nullopt;
}

class Synthesiser {
public:
  explicit Synthesiser(Kernel &kernel) : kernel(kernel), b(kernel), live(kernel.liveNodes()) {}

  Circuit run() {
    Circuit circuit = evaluate(false);
    const bool mayReadZeros =
        kernel.wraps == false && kernel.reductions.empty() && chances.empty() &&
        llvm::none_of(kernel.inputs, [](const auto &input) { return input.wraps; });
    Wire possible = cellsAreStates();
    if (isProvablyFalse(logic, logic.both(possible, circuit.fails)))
      circuit.fails = 0;
    if (mayReadZeros) {
      Circuit blind = evaluate(true);
      blind.fails = circuit.fails;
      Wire differs = 0;
      const std::vector<Wire> seeing = resultsOf(circuit);
      for (auto [index, wire] : llvm::enumerate(resultsOf(blind)))
        differs = logic.either(differs, logic.parity(wire, seeing[index]));
      possible = logic.both(logic.both(possible, cellsAreStates()), ghostsAreZeros());
      if (isProvablyFalse(logic, logic.both(possible, differs))) {
        circuit = blind;
        circuit.readsZeros = true;
      }
    }
    extract(circuit);
    return circuit;
  }

private:
  Circuit evaluate(bool takesAllForInside) {
    Evaluator wires(b, logic, chances, takesAllForInside);
    Circuit circuit;
    for (Id id : live)
      if (const Node node = kernel[id]; node.isRoot && node.scope != kernel::Scope::Setup) {
        if (!node.is(Kind::Check))
          throw NoCircuit{"it loops or calls a function"};
        circuit.fails = logic.either(circuit.fails, logic.negation(wires.wireOf(node.operands[0])));
      }
    for (const kernel::Output &output : kernel.outputs) {
      if (output.kept)
        continue;
      Number value = wires.numberOf(output.value);
      value.least -= output.range.least;
      // The low digits are the same from any origin that is a multiple of the next power of two.
      const unsigned digits = output.range.digits();
      circuit.outputs.push_back(
          arithmetic.digits(value, value.least & -(std::int64_t{1} << digits)));
      circuit.outputs.back().resize(digits);
    }
    for (const kernel::Reduction &reduction : kernel.reductions) {
      const Number value = wires.numberOf(reduction.value);
      circuit.addends.push_back({value.least, arithmetic.digits(value, value.least)});
    }
    return circuit;
  }

  /// Visits the value, less its least, of each cell that is read.
  void forEachCell(llvm::function_ref<void(const Input &, const Number &)> visit) {
    for (const Logic::Node &node : std::vector(logic.nodes))
      if (const auto *first = std::get_if<Input>(&node);
          first && first->kind == Input::Kind::Cell && first->digit == 0) {
        std::vector<Wire> wires;
        for (Input digit = *first; digit.digit < kernel.inputs[first->index].range.digits();
             ++digit.digit)
          wires.push_back(logic.input(digit));
        visit(*first, Number::ofBits(wires));
      }
  }

  /// A ghost that holds anything else is never looked at, so the proofs may take it for a state.
  Wire cellsAreStates() {
    Wire all = 1;
    forEachCell([&](const Input &cell, const Number &value) {
      const Range range = kernel.inputs[cell.index].range;
      all = logic.both(all, arithmetic.less(value, {range.greatest - range.least + 1}));
    });
    return all;
  }

  Wire ghostsAreZeros() {
    Wire all = 1;
    forEachCell([&](const Input &cell, const Number &value) {
      for (Id id : live)
        if (const Node &node = kernel[id];
            node.is(Kind::Inside) && kernel[node.operands[0]].number == cell.offset[node.number])
          all = logic.both(
              all, logic.either(logic.input({Input::Kind::Inside, static_cast<std::size_t>(id)}),
                                arithmetic.equal(value, {0})));
    });
    return all;
  }

  void extract(Circuit &circuit) {
    circuit.chances = chances;
    std::vector<Wire> wires = resultsOf(circuit);
    for (const Chance &chance : chances)
      for (const Chance::Case &one : chance.cases)
        wires.push_back(one.cells);
    logic.extract(wires, circuit);
    auto next = wires.begin();
    forEachResult(circuit, [&](Wire &wire) { wire = *next++; });
    for (Chance &chance : circuit.chances)
      for (Chance::Case &one : chance.cases)
        one.cells = *next++;
  }

  Kernel &kernel;
  kernel::Builder b;
  const std::vector<Id> live;
  Logic logic;
  Arithmetic arithmetic{logic};
  std::vector<Chance> chances;
};

} // namespace

std::vector<Id> Circuit::settings() const {
  std::vector<Id> ids;
  for (const Input &input : inputs)
    if (input.kind == Input::Kind::Setting || input.kind == Input::Kind::Coin)
      ids.push_back(static_cast<Id>(input.index));
  for (const Chance &chance : chances) {
    ids.push_back(chance.key);
    for (const Chance::Case &one : chance.cases)
      ids.push_back(one.threshold);
  }
  return ids;
}

bool fitsBitPlanes(Range range) {
  constexpr std::uint64_t maxStates = 32;
  return range.hasAtMost(maxStates) && Range{INT8_MIN, INT8_MAX}.contains(range);
}

std::optional<std::string> synthesise(Kernel &kernel) {
  if (std::optional<std::string> obstacle = obstacleToPlanes(kernel))
    return obstacle;
  Circuit circuit;
  try {
    circuit = Synthesiser(kernel).run();
  } catch (const NoCircuit &failure) {
    return failure.reason;
  }
  if (circuit.gates.size() > maxGates)
    return "the circuit would be too large";
  // Bit planes draw other numbers than the kernel that would take over, which would bias the step.
  const bool draws = llvm::any_of(circuit.inputs, [](const Input &input) {
    return input.kind == Input::Kind::Coin || input.kind == Input::Kind::Chance;
  });
  if (draws && circuit.fails != 0)
    return "it both draws and may fail";
  kernel.circuit = std::move(circuit);
  kernel.findLive();
  return std::nullopt;
}

} // namespace mgs::ir
