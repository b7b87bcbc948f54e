#include "ir/analysis/Origins.h"

#include "ir/Walk.h"

namespace mgs::ir {

Origins::Origins(const Module &module) {
  llvm::DenseMap<const Global *, const Value *> stored;
  llvm::DenseSet<const Function *> closedOver;
  forEachOp(module, [&](const Op &op) {
    if (op.is(Opcode::Store))
      stored[op.global] = op.operands.front();
    if (op.is(Opcode::Closure))
      closedOver.insert(op.callee);
  });

  forEachOp(module, [&](const Op &op) {
    auto flow = [&](const Value *to, const Value *from) {
      if (to->type->holdsReferences())
        inflows[to].push_back(from);
    };
    auto flowAll = [&](const Values &to) {
      for (auto [parameter, argument] : llvm::zip_equal(to, op.operands))
        flow(parameter, argument);
    };
    if (op.isControl())
      for (const Block &region : op.regions)
        flow(&op, region.result);
    if (op.isIteration() || op.is(Family::Fold)) {
      flow(op.parameters.front(), op.operands.front());
      flow(op.parameters.front(), op.regions.front().result);
      flow(&op, op.parameters.front());
    }
    switch (op.opcode) {
      using enum Opcode;
    case Copy: flow(&op, op.operands.front()); break;
    case Trans: flow(op.parameters.front(), op.operands.front()); break;
    case Loop: flowAll(op.parameters); break;
    case Continue: flowAll(op.target->parameters); [[fallthrough]];
    case Fail: inflows[&op]; break;
    case Call:
      flow(&op, op.callee->body.result);
      if (!closedOver.contains(op.callee))
        flowAll(op.callee->parameters);
      break;
    case Load:
    case Take:
      if (const Value *value = stored.lookup(op.global))
        flow(&op, value);
      break;
    default: break;
    }
  });
}

const Origin &Origins::of(const Value *collection) {
  auto [entry, isNew] = known.try_emplace(collection);
  if (isNew) {
    entry->second = search(collection, false);
    const Origin shape = search(collection, true);
    entry->second.mayWrap = shape.mayWrap || shape.mayBeOther;
    entry->second.mayBeBounded = shape.mayBeBounded || shape.mayBeOther;
  }
  return entry->second;
}

/// The shape passes through a transformation, and the values through `torus`.
Origin Origins::search(const Value *collection, bool seeksShape) const {
  constexpr std::size_t maxVisited = 300;
  /// A value, and the items and payloads that lead from it to the collection; the outermost last.
  using Place = std::pair<const Value *, std::vector<std::int64_t>>;
  std::set<Place> seen;
  std::vector<Place> pending{{collection, {}}};
  Origin origin;
  while (!pending.empty() && seen.size() < maxVisited) {
    auto [value, path] = std::move(pending.back());
    pending.pop_back();
    if (!seen.insert({value, path}).second)
      continue;
    if (auto found = inflows.find(value); found != inflows.end()) {
      for (const Value *from : found->second)
        pending.emplace_back(from, path);
      continue;
    }
    const Op *op = value->asOp();
    switch (op ? op->opcode : Opcode::Apply) {
      using enum Opcode;
    case Project:
    case Payload:
      path.push_back(op->index);
      pending.emplace_back(op->operands.front(), path);
      break;
    case Tuple:
    case Construct: {
      const std::int64_t selected = path.back();
      path.pop_back();
      if (op->is(Tuple) || op->index == selected)
        pending.emplace_back(op->operands[op->is(Tuple) ? selected : 0], path);
      break;
    }
    case Wrap:
      if (const Op *copied = op->operands[1]->definedBy(IsTorus); !seeksShape || copied)
        pending.emplace_back((seeksShape ? copied : op)->operands.front(), path);
      else
        (op->operands[1]->equals(true) ? origin.mayWrap : origin.mayBeOther) = true;
      break;
    case Trans:
      if (seeksShape)
        pending.emplace_back(op->operands.front(), path);
      else
        origin.makers.insert(op);
      break;
    case Generate: origin.makers.insert(op); [[fallthrough]];
    case FromRows:
    case File:
      origin.mayBeBounded = true;
      origin.mayBeOther |= !seeksShape && !op->is(Generate);
      break;
    default: origin.mayBeOther = true;
    }
  }
  origin.mayBeOther |= !pending.empty();
  return origin;
}

} // namespace mgs::ir
