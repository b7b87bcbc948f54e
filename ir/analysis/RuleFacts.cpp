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
    if (op.isBranch() && alwaysFails(region))
      continue;
    EmitCount inner = ir::countEmits(region);
    count.least = std::min(count.least, inner.least);
    count.most = count.most && inner.most ? std::max(count.most, inner.most) : std::nullopt;
  }
  count.least = std::min(count.least, count.most.value_or(count.least));
  bool repeats = !op.isBranch();
  return repeats && count.most != 0 ? EmitCount{0, std::nullopt} : count;
}

/// Gives nothing if two ways through the block differ.
std::optional<std::size_t> countEmitsInStep(const Block &block) {
  std::size_t total = 0;
  for (const Op *op : block.ops) {
    const std::optional<std::size_t> most = countEmits(*op).most;
    auto agrees = [&](const Block &arm) {
      return alwaysFails(arm) || countEmitsInStep(arm) == most;
    };
    if (!most || (*most > 0 && !llvm::all_of(op->regions, agrees)))
      return std::nullopt;
    total += *most;
  }
  return total;
}

/// Visits each operation that takes `value`, or that has it as the result of a region.
void forEachUser(const Block &region, const Value *value, llvm::function_ref<void(Op &)> visit) {
  forEachOp(region, [&](Op &op) {
    if (llvm::is_contained(op.operands, value) ||
        llvm::any_of(op.regions, [&](const Block &inner) { return inner.result == value; }))
      visit(op);
  });
}

} // namespace

bool alwaysFails(const Block &block) {
  return llvm::any_of(block.ops, [](const Op *op) { return op->is(Opcode::Fail); });
}

EmitCount countEmits(const Block &replacement) {
  EmitCount total;
  for (const Op *op : replacement.ops) {
    EmitCount count = countEmits(*op);
    total.least += count.least;
    total.most = total.most && count.most ? std::optional(*total.most + *count.most) : std::nullopt;
  }
  return total;
}

bool emitsInStep(const Block &replacement, std::size_t count) {
  return countEmitsInStep(replacement) == count;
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

llvm::SmallVector<const Value *> elementsOf(const Op &trans, const Rule &rule) {
  llvm::SmallVector<const Value *> elements;
  for (const Item &item : rule.items)
    elements.push_back(trans.parameter(item.element));
  return elements;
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

Footprint footprintOf(const Op &trans, llvm::ArrayRef<const Block *> regions) {
  const Topology &topology = *trans.type->topology;
  const Value *self = trans.parameters.front();
  Footprint footprint;
  std::set<Offset> offsets;
  auto note = [&](const Op &op) {
    switch (op.opcode) {
      using enum Opcode;
    case CheckLength:
    case Wraps: return;
    case Size:
    case Positions:
    case Within:
    case Extent: footprint.measures = true; return;
    case Cell: footprint.readsEverything = footprint.readsNeighbors = true; return;
    case Around: footprint.readsEverything = footprint.readsNeighbors = true; break;
    case Index: footprint.measures = true; break;
    case Coordinate: footprint.measures = footprint.asksCoordinate = true; break;
    case Neighbor: footprint.readsNeighbors = true; [[fallthrough]];
    case HasNeighbor:
    case IsNeighbor: offsets.insert(*op.offset); break;
    case Neighbors:
    case FoldNeighbors:
      for (unsigned direction : op.is(Mode::Moore) ? topology.moore : topology.neighbors)
        offsets.insert(topology.directions[direction].offset);
      footprint.readsNeighbors = true;
      // A fold may also start from `self`, or give it.
      footprint.readsEverything |=
          topology.isComplete() || (op.is(FoldNeighbors) && op.type == self->type);
      break;
    default:
      // It may be a function that was given a position as well.
      footprint.readsEverything = footprint.readsNeighbors = true;
      for (const Direction &direction : topology.directions)
        offsets.insert(direction.offset);
    }
    footprint.usesPosition = true;
  };
  for (const Block *region : regions) {
    footprint.readsEverything |= region->result == self;
    forEachUser(*region, self, note);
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

bool isMap(const Op &op) {
  return op.is(Opcode::Trans) && isElementwise(op) && !op.type->isSetOrBag() &&
         replacementOf(op).result->type->isSeq() && !uses(replacementOf(op), op.parameters.front());
}

bool isElementwise(const Op &trans) { return trans.rules->list.size() == 1; }

Op *loneStepOf(const Op &iteration) {
  if (!iteration.isIteration())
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

std::optional<std::vector<Offset>> offsetsOf(const Topology &topology, const Rule &rule) {
  if (rule.hasRepetition())
    return std::nullopt;
  std::vector<Offset> offsets{Offset(topology.rank)};
  for (const Item &item : llvm::drop_begin(rule.items)) {
    std::optional<Offset> next = forcedStep(topology, item);
    if (!next)
      return std::nullopt;
    std::ranges::transform(*next, offsets.back(), next->begin(), std::plus());
    offsets.push_back(*next);
  }
  return offsets;
}

bool isPlanned(const Op &op) {
  return op.is(Opcode::Trans) || op.is(Opcode::Generate) || op.is(Opcode::FoldCells) ||
         op.plan.is<SweepLoop>() || loneStepOf(op);
}

} // namespace mgs::ir
