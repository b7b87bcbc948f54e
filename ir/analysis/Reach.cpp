#include "ir/analysis/Reach.h"

#include "ir/Walk.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::ir {
namespace {

/// Visits each operation that takes `value`, or that has it as the result of a region.
void forEachUser(const Block &region, const Value *value, llvm::function_ref<void(Op &)> visit) {
  forEachOp(region, [&](Op &op) {
    if (llvm::is_contained(op.operands, value) ||
        llvm::any_of(op.regions, [&](const Block &inner) { return inner.result == value; }))
      visit(op);
  });
}

} // namespace

Reach reachOf(const Op &trans, llvm::ArrayRef<const Block *> regions) {
  const Topology &topology = *trans.type->topology;
  const Value *self = trans.parameters.front();
  Reach reach;
  auto note = [&](const Op &op) {
    switch (op.opcode) {
      using enum Opcode;
    case CheckLength: break;
    case Size:
    case Positions:
    case Extent:
    case Coordinate: reach.measures = true; break;
    case Neighbor:
    case HasNeighbor:
    case IsNeighbor: reach.directions.insert(op.index); break;
    case Neighbors:
    case FoldNeighbors: {
      const auto &around = op.is(Neighbors) && op.index ? topology.moore : topology.neighbors;
      reach.directions.insert(around.begin(), around.end());
      reach.readsAdjacent = topology.kind == Topology::Kind::Graph;
      // A fold may also start from `self`, or give it.
      reach.readsEverything |= op.type == self->type;
      break;
    }
    default: reach.readsEverything = true;
    }
  };
  for (const Block *region : regions)
    forEachUser(*region, self, note);
  return reach;
}

std::vector<const Block *> conditionsOf(const Op &trans) {
  std::vector<const Block *> conditions;
  for (const Rule &rule : llvm::drop_end(trans.rules->list))
    for (const Block *region : regionsOf(trans, rule))
      if (region != &trans.region(rule.replacement))
        conditions.push_back(region);
  return conditions;
}

std::vector<const Block *> replacementsOf(const Op &trans) {
  std::vector<const Block *> replacements;
  for (const Rule &rule : llvm::drop_end(trans.rules->list))
    replacements.push_back(&trans.region(rule.replacement));
  return replacements;
}

bool readsElementsOf(const Block &region, const Value *collection) {
  bool reads = region.result == collection;
  forEachUser(region, collection, [&](const Op &op) { reads |= !op.is(Opcode::Size); });
  return reads;
}

} // namespace mgs::ir
