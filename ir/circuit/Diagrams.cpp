// Reduced, ordered binary decision diagrams (Bryant, 1986), in which equal functions are one node.
// Inputs are ordered as the rule first reads them, so a count of neighbours stays small.
#include "ir/circuit/Diagrams.h"

#include <llvm/ADT/DenseMap.h>

namespace mgs::ir {
namespace {

class Diagrams {
public:
  /// 0 is false and 1 is true.
  using Id = std::uint32_t;

  explicit Diagrams(const Logic &logic) : logic(logic), ofWire{{0, 0}, {1, 1}} {}

  bool isExhausted() const { return choices.size() > maxChoices; }

  Id of(Wire wire) {
    if (auto found = ofWire.find(wire); found != ofWire.end())
      return found->second;
    const auto *gate = std::get_if<Gate>(&logic.nodes[wire]);
    Id id = gate ? expand(*gate, 0, 0) : node(wire, 0, 1);
    return ofWire[wire] = id;
  }

private:
  using Triple = std::tuple<std::uint32_t, Id, Id>;
  struct Node {
    Wire input;
    Id whenFalse, whenTrue;
  };

  static constexpr std::size_t maxChoices = 200'000;
  static constexpr Wire noInput = UINT32_MAX;

  /// The gate's value, given that its operands before `place` have the values in `row`.
  Id expand(const Gate &gate, unsigned place, unsigned row) {
    if (place == gate.operands.size())
      return gate.table >> row & 1;
    return choose(of(gate.operands.at(place)), expand(gate, place + 1, row | 1U << place),
                  expand(gate, place + 1, row));
  }

  Id node(Wire input, Id whenFalse, Id whenTrue) {
    if (whenFalse == whenTrue)
      return whenFalse;
    auto [entry, isNew] = ids.try_emplace({input, whenFalse, whenTrue}, nodes.size());
    if (isNew)
      nodes.push_back({input, whenFalse, whenTrue});
    return entry->second;
  }

  Id choose(Id condition, Id whenTrue, Id whenFalse) {
    if (condition <= 1 || whenTrue == whenFalse || isExhausted())
      return condition == 1 ? whenTrue : whenFalse;
    if (auto found = choices.find({condition, whenTrue, whenFalse}); found != choices.end())
      return found->second;
    Wire first = std::min({nodes[condition].input, nodes[whenTrue].input, nodes[whenFalse].input});
    auto given = [&](bool value) {
      auto fix = [&](Id id) {
        return nodes[id].input != first ? id : value ? nodes[id].whenTrue : nodes[id].whenFalse;
      };
      return choose(fix(condition), fix(whenTrue), fix(whenFalse));
    };
    Id id = node(first, given(false), given(true));
    return choices[{condition, whenTrue, whenFalse}] = id;
  }

  const Logic &logic;
  std::vector<Node> nodes = {{noInput, 0, 0}, {noInput, 1, 1}};
  llvm::DenseMap<Triple, Id> ids, choices;
  llvm::DenseMap<Wire, Id> ofWire;
};

} // namespace

bool isProvablyFalse(const Logic &logic, Wire wire) {
  Diagrams diagrams(logic);
  return diagrams.of(wire) == 0 && !diagrams.isExhausted();
}

} // namespace mgs::ir
