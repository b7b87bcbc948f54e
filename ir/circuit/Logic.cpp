// Gates have three inputs because AVX-512 computes any such function in one instruction.
#include "ir/circuit/Logic.h"

#include <llvm/ADT/STLExtras.h>

namespace mgs::ir {
namespace {

bool valueOf(const Gate &gate, llvm::function_ref<bool(Wire)> wireValue) {
  unsigned row = 0;
  for (auto [place, operand] : llvm::enumerate(gate.operands))
    row |= (wireValue(operand) ? 1U : 0U) << place;
  return (gate.table >> row & 1) != 0;
}

/// The table of `function` over `wires`, whose k-th has the value of bit k of the row.
std::uint8_t tabulate(llvm::ArrayRef<Wire> wires,
                      llvm::function_ref<bool(llvm::function_ref<bool(Wire)>)> function) {
  unsigned table = 0;
  for (unsigned row = 0; row < 8; ++row) {
    auto wireValue = [&](Wire wire) {
      const Wire *found = llvm::find(wires, wire);
      return wire == 1 || (found != wires.end() && (row >> (found - wires.begin()) & 1) != 0);
    };
    table |= (function(wireValue) ? 1U : 0U) << row;
  }
  return static_cast<std::uint8_t>(table);
}

bool dependsOn(std::uint8_t table, std::size_t place) {
  constexpr std::array<unsigned, 3> rowsWithout{0x55, 0x33, 0x0F};
  return ((table ^ table >> (1U << place)) & rowsWithout.at(place)) != 0;
}

} // namespace

Wire Logic::intern(const Node &node) {
  auto [entry, isNew] = known.try_emplace(node, nodes.size());
  if (isNew)
    nodes.push_back(node);
  return entry->second;
}

Wire Logic::gate(const Gate &gate) {
  return *merge(gate, [&](Wire wire) {
    const auto *inner = std::get_if<Gate>(&nodes[wire]);
    return inner && inner->operands[1] == 0;
  });
}

std::optional<Wire> Logic::merge(const Gate &gate, llvm::function_ref<bool(Wire)> isOpened) {
  std::vector<Wire> wires;
  for (const Wire &operand : gate.operands)
    llvm::append_range(wires, isOpened(operand)
                                  ? llvm::ArrayRef(std::get<Gate>(nodes[operand]).operands)
                                  : llvm::ArrayRef(operand));
  llvm::sort(wires);
  wires.erase(llvm::unique(wires), wires.end());
  std::erase_if(wires, [](Wire wire) { return wire <= 1; });
  if (wires.size() > 3)
    return std::nullopt;

  auto function = [&](llvm::function_ref<bool(Wire)> wireValue) {
    return valueOf(gate, [&](Wire operand) {
      return isOpened(operand) ? valueOf(std::get<Gate>(nodes[operand]), wireValue)
                               : wireValue(operand);
    });
  };
  std::uint8_t table = tabulate(wires, function);
  for (std::size_t place = wires.size(); place-- > 0;)
    if (!dependsOn(table, place))
      wires.erase(wires.begin() + static_cast<std::ptrdiff_t>(place));
  table = tabulate(wires, function);
  if (wires.empty())
    return table & 1;
  if (table == 0xAA)
    return wires.front();
  wires.resize(3);
  return intern(Gate{table, {wires[0], wires[1], wires[2]}});
}

std::vector<std::size_t> Logic::countUses(llvm::ArrayRef<Wire> outputs) const {
  std::vector<std::size_t> uses(nodes.size());
  for (Wire output : outputs)
    uses[output] += 2;
  for (std::size_t wire = nodes.size(); wire-- > 0;)
    if (const auto *gate = std::get_if<Gate>(&nodes[wire]); gate && uses[wire] > 0)
      for (Wire operand : gate->operands)
        ++uses[operand];
  return uses;
}

/// A copy in which each gate has taken in an operand that nothing else uses, where it can.
Logic Logic::rebuilt(std::vector<Wire> &outputs) const {
  std::vector<std::size_t> uses = countUses(outputs);
  Logic copy;
  std::vector<Wire> images{0, 1};
  images.resize(nodes.size());
  for (std::size_t wire = 2; wire < nodes.size(); ++wire) {
    if (uses[wire] == 0)
      continue;
    if (const auto *source = std::get_if<Input>(&nodes[wire])) {
      images[wire] = copy.input(*source);
      continue;
    }
    Gate gate = std::get<Gate>(nodes[wire]);
    std::vector<Wire> exclusive;
    for (Wire &operand : gate.operands) {
      if (uses[operand] == 1 && std::holds_alternative<Gate>(copy.nodes[images[operand]]))
        exclusive.push_back(images[operand]);
      operand = images[operand];
    }
    std::optional<Wire> merged =
        copy.merge(gate, [&](Wire operand) { return llvm::is_contained(exclusive, operand); });
    for (Wire one : exclusive)
      if (!merged)
        merged = copy.merge(gate, [&](Wire operand) { return operand == one; });
    images[wire] = merged ? *merged : copy.gate(gate);
  }
  for (Wire &output : outputs)
    output = images[output];
  return copy;
}

void Logic::extract(std::vector<Wire> &outputs, Circuit &circuit) const {
  constexpr int rounds = 4;
  Logic small = *this;
  for (int round = 0; round < rounds; ++round)
    small = small.rebuilt(outputs);

  std::vector<std::size_t> uses = small.countUses(outputs);
  std::vector<Wire> numbers{0, 1};
  numbers.resize(uses.size());
  Wire next = 2;
  for (auto [wire, node] : llvm::enumerate(small.nodes))
    if (const auto *source = std::get_if<Input>(&node); source && uses[wire] > 0) {
      numbers[wire] = next++;
      circuit.inputs.push_back(*source);
    }
  for (auto [wire, node] : llvm::enumerate(small.nodes))
    if (const auto *gate = std::get_if<Gate>(&node); gate && uses[wire] > 0) {
      numbers[wire] = next++;
      for (Wire &operand : circuit.gates.emplace_back(*gate).operands)
        operand = numbers[operand];
    }
  for (Wire &output : outputs)
    output = numbers[output];
}

} // namespace mgs::ir
