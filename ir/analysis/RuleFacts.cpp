#include "ir/analysis/RuleFacts.h"

#include "ir/Walk.h"

#include <set>

namespace mgs::ir {
namespace {

EmitCount countEmits(const Op &op) {
  if (op.is(Opcode::Emit))
    return {1, 1};
  if (op.regions.empty() || op.is(Opcode::Trans))
    return {};
  EmitCount count{SIZE_MAX, 0};
  for (const Block &region : op.regions) {
    EmitCount inner = ir::countEmits(region);
    count.least = std::min(count.least, inner.least);
    count.most = count.most && inner.most ? std::max(count.most, inner.most) : std::nullopt;
  }
  bool repeats = !op.is(Opcode::If) && !op.is(Opcode::Switch);
  return repeats && count.most != 0 ? EmitCount{0, std::nullopt} : count;
}

} // namespace

EmitCount countEmits(const Block &replacement) {
  EmitCount total;
  for (const Op *op : replacement.ops) {
    EmitCount count = countEmits(*op);
    total.least += count.least;
    total.most = total.most && count.most ? std::optional(*total.most + *count.most) : std::nullopt;
  }
  return total;
}

std::vector<const Block *> regionsOf(const Op &trans, const Rule &rule) {
  std::vector<const Block *> regions;
  for (const Item &item : rule.items) {
    regions.push_back(&trans.region(item.guard));
    if (item.repetition)
      regions.push_back(&trans.region(item.repetition->runGuard));
  }
  regions.push_back(&trans.region(rule.rate));
  regions.push_back(&trans.region(rule.replacement));
  return regions;
}

Footprint footprintOf(const Op &trans, const Rule &rule) {
  const Topology &topology = *trans.type->topology;
  const Value *self = trans.parameters.front();
  Footprint footprint;
  std::set<Offset> offsets;
  auto note = [&](const Op &op) {
    switch (op.opcode) {
      using enum Opcode;
    case Size:
    case Positions:
    case Extent:
    case CheckLength: return;
    case Neighbor:
    case HasNeighbor:
      offsets.insert(*op.offset);
      footprint.readsNeighbors |= op.is(Neighbor);
      break;
    case IsNeighbor: offsets.insert(*op.offset); break;
    case Coordinate: break;
    case Neighbors:
    case FoldNeighbors: {
      const auto &around = op.is(Neighbors) && op.index ? topology.moore : topology.neighbors;
      for (unsigned direction : around)
        offsets.insert(topology.directions[direction].offset);
      footprint.readsNeighbors = true;
      footprint.readsEverything |= self->type->isOrdered();
      break;
    }
    default:
      // It may be a function that was given a position as well.
      footprint.readsEverything = footprint.readsNeighbors = true;
      for (const Direction &direction : topology.directions)
        offsets.insert(direction.offset);
    }
    footprint.usesPosition = true;
  };
  for (const Block *region : regionsOf(trans, rule)) {
    footprint.readsEverything |= region->result == self;
    forEachOp(*region, [&](Op &op) {
      if (llvm::is_contained(op.operands, self) ||
          llvm::any_of(op.regions, [&](const Block &inner) { return inner.result == self; }))
        note(op);
    });
  }
  footprint.offsets.assign(offsets.begin(), offsets.end());
  return footprint;
}

std::int64_t Footprint::reach(std::size_t axis, std::int64_t sign) const {
  std::int64_t farthest = 0;
  for (const Offset &offset : offsets)
    farthest = std::max(farthest, sign * offset[axis]);
  return farthest;
}

bool keepsTheRest(const Op &trans) {
  const Rule &last = trans.rules->list.back();
  const Value *element = trans.parameter(last.items.front().element);
  const Block &replacement = trans.region(last.replacement);
  return countEmits(replacement).isExactly(1) && llvm::all_of(replacement.ops, [&](const Op *op) {
           return (op->is(Opcode::Emit) || op->is(Opcode::Retain)) && op->operands[0] == element;
         });
}

bool keepsLength(const Op &trans) {
  return trans.type->topology->hasFixedShape() ||
         llvm::all_of(trans.rules->list, [&](const Rule &rule) {
           return !rule.hasRepetition() &&
                  countEmits(trans.region(rule.replacement)).isExactly(rule.items.size());
         });
}

bool isElementwise(const Op &trans) { return trans.rules->list.size() == 1; }

Op *loneStepOf(const Op &iteration) {
  if (!iteration.is(Opcode::Iterate) && !iteration.is(Opcode::Fixpoint) &&
      !iteration.is(Opcode::Until))
    return nullptr;
  const Block &step = iteration.regions.front();
  const Value *current = iteration.parameters.front();
  Op *trans = step.result->definedBy(Opcode::Trans);
  if (!trans || !llvm::is_contained(step.ops, trans) || trans->operands.front() != current ||
      llvm::any_of(trans->regions, [&](const Block &region) { return uses(region, current); }))
    return nullptr;
  return llvm::all_of(step.ops, [&](const Op *op) { return op == trans || op->is(Opcode::Retain); })
             ? trans
             : nullptr;
}

std::optional<Offset> forcedStep(const Topology &topology, const Item &item) {
  if (!item.direction && topology.comma.size() != 1)
    return std::nullopt;
  return topology.directions[item.direction ? *item.direction : topology.comma.front()].offset;
}

} // namespace mgs::ir
