#pragma once

#include "ir/circuit/Circuit.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include <map>
#include <variant>

namespace mgs::ir {

/// A growing network of gates. It folds constants and negations, and never makes a gate twice.
class Logic {
public:
  using Node = std::variant<bool, Input, Gate>;

  /// Indexed by wire, in the order of making.
  std::vector<Node> nodes = {false, true};

  Wire input(const Input &input) { return intern(input); }
  Wire gate(const Gate &gate);

  Wire negation(Wire a) { return gate({0x55, {a, 0, 0}}); }
  Wire both(Wire a, Wire b) { return gate({0x88, {a, b, 0}}); }
  Wire either(Wire a, Wire b) { return gate({0xEE, {a, b, 0}}); }
  Wire parity(Wire a, Wire b, Wire c = 0) { return gate({0x96, {a, b, c}}); }
  Wire majority(Wire a, Wire b, Wire c) { return gate({0xE8, {a, b, c}}); }
  Wire choose(Wire condition, Wire whenTrue, Wire whenFalse) {
    return gate({0xD8, {condition, whenTrue, whenFalse}});
  }

  /// Fills in the inputs and gates that `outputs` need, in as few gates as it can, and gives the
  /// outputs their numbers in the circuit.
  void extract(std::vector<Wire> &outputs, Circuit &circuit) const;

private:
  Wire intern(const Node &node);
  /// `gate`, with those of its operands that `isOpened` accepts replaced by their own operands.
  /// Nothing if that makes more than three.
  std::optional<Wire> merge(const Gate &gate, llvm::function_ref<bool(Wire)> isOpened);
  std::vector<std::size_t> countUses(llvm::ArrayRef<Wire> outputs) const;
  Logic rebuilt(std::vector<Wire> &outputs) const;

  std::map<Node, Wire> known;
};

} // namespace mgs::ir
