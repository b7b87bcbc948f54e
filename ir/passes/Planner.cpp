#include "ir/passes/Planner.h"

#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/Lanewise.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::ir {
namespace {

using Obstacle = std::optional<std::string>;

void forEachTrans(Module &module, llvm::function_ref<void(Op &)> visit) {
  forEachOp(module, [&](Op &op) {
    if (op.is(Opcode::Trans))
      visit(op);
  });
}

/// Records the obstacle if there is one, and tells whether there is none.
bool isClear(Op &trans, const std::string &choice, const Obstacle &obstacle) {
  if (obstacle)
    trans.plan.obstacles.push_back(choice + ": " + *obstacle);
  return !obstacle;
}

Obstacle obstacleToScan(const Module &module, const Op &trans) {
  // Only the general search has the order of printing that -O0 has.
  if (hasAny(effectsOf(module, trans), Effects::Prints))
    return "a rule prints";
  for (const Rule &rule : trans.rules->list) {
    if (rule.hasRepetition())
      return "a rule has a repetition";
    for (const Item &item : rule.items)
      if (item.direction && Topology::seq().directions[*item.direction].offset.front() < 0)
        return "a rule reads leftwards";
  }
  return std::nullopt;
}

Obstacle obstacleToVectors(const Op &trans) {
  for (const Type *content : {trans.operands[0]->type->content(), trans.type->content()})
    if (!fitsLanes(*content))
      return "`" + toString(*content) + "` is not a few plain fields";
  if (!keepsLength(trans))
    return "the rule changes the length";
  const Rule &rule = trans.rules->list.front();
  if (trans.type->topology->rank == 0 && footprintOf(trans, rule).usesPosition)
    return "the neighbours are not at fixed offsets";
  return obstacleToLanes(trans, trans.region(rule.replacement));
}

} // namespace

void planStencils(Module &module) {
  forEachTrans(module, [](Op &trans) {
    if (isElementwise(trans) && trans.rules->strategy == Strategy::Parallel)
      trans.plan.loop = Plan::Loop::Stencil;
  });
}

void planScans(Module &module) {
  inferEffects(module);
  forEachTrans(module, [&](Op &trans) {
    if (trans.type->isSeq() && trans.rules->strategy == Strategy::Parallel &&
        !isElementwise(trans) && isClear(trans, "no path scan", obstacleToScan(module, trans)))
      trans.plan.loop = Plan::Loop::Scan;
  });
}

void planVectors(Module &module) {
  forEachTrans(module, [](Op &trans) {
    if (trans.plan.loop == Plan::Loop::Stencil)
      trans.plan.vectorised = isClear(trans, "not vectorised", obstacleToVectors(trans));
  });
}

} // namespace mgs::ir
