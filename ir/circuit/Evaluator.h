// Runs a kernel on wires in place of values, so any spelling of a rule gives a circuit.
#pragma once

#include "ir/circuit/Number.h"
#include "ir/kernel/Builder.h"

namespace mgs::ir {

/// Thrown when a node has no circuit.
struct NoCircuit {
  std::string reason;
};

class Evaluator {
public:
  using Id = kernel::Id;

  /// With `takesAllForInside`, no offset crosses an edge.
  Evaluator(kernel::Builder &builder, Logic &logic, std::vector<Chance> &chances,
            bool takesAllForInside)
      : b(builder), logic(logic), chances(chances), takesAllForInside(takesAllForInside) {}

  Number numberOf(Id id);
  Wire wireOf(Id condition) { return wireOf(numberOf(condition)); }

private:
  /// One node of the setup for each combination of values of the selectors.
  struct Table {
    std::vector<Wire> selectors;
    std::vector<Id> entries;
  };

  using Symbol = std::variant<Number, Table>;

  Symbol symbolOf(Id id);
  Symbol evaluate(Id id);
  std::optional<Number> calculate(const kernel::Node &node);
  Symbol tabulate(Id id);
  Table tableOf(Id id);
  std::optional<Number> tryNumber(const Symbol &symbol);
  std::optional<Number> pick(llvm::ArrayRef<Wire> selectors, llvm::ArrayRef<Id> entries);
  std::optional<Number> numberOfSetting(Id entry);
  Wire wireOf(const Number &flag);
  /// A number that agrees with the node in its lowest `digits`.
  Number lowDigitsOf(Id id, unsigned digits);

  /// The key of a draw that is made at the swept position.
  std::optional<Id> keyOf(Id draw, Opcode kind) const;
  std::optional<Number> drawn(const kernel::Node &node, Id id);
  Wire isBelow(Id key, const Table &limit, bool orEqual);

  kernel::Builder &b;
  Logic &logic;
  Arithmetic arithmetic{logic};
  std::vector<Chance> &chances;
  const bool takesAllForInside;
  std::map<Id, Symbol> symbols;
};

} // namespace mgs::ir
