#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/plan/Brackets.h"
#include "ir/plan/Planner.h"

namespace mgs::ir {
namespace {

/// Visits each item that ranges over a whole set or bag.
void forEachJoinedItem(Module &module,
                       llvm::function_ref<void(Op &, const Rule &, const Item &)> visit) {
  forEachParallelTrans(module, [&](Op &trans) {
    if (trans.type->isSetOrBag())
      for (const Rule &rule : trans.rules->list)
        if (!rule.hasRepetition())
          for (const Item &item : llvm::drop_begin(rule.items))
            visit(trans, rule, item);
  });
}

Obstacle obstacleToSifting(const Op &trans, const Rule &rule, const Item &item) {
  if (footprintOf(trans, rule).usesPosition)
    return "the rule uses `self`";
  return obstacleToVectors(trans, trans.region(item.guard), trans.parameter(item.element),
                           VectorUse::Speculative);
}

} // namespace

void planJoins(Module &module) {
  inferEffects(module);
  forEachJoinedItem(module, [&](Op &trans, const Rule &, const Item &item) {
    trans.plan.as<SearchLoop>().skipsTaken =
        llvm::none_of(trans.rules->list, std::mem_fn(&Rule::hasRepetition));
    if (Lookup lookup = bracketCandidates(module, trans, item); lookup.isBefore || lookup.isNotPast)
      trans.plan.as<SearchLoop>().lookups[item.guard] = lookup;
  });
}

void planSifting(Module &module) {
  forEachJoinedItem(module, [](Op &trans, const Rule &rule, const Item &item) {
    if (!trans.plan.as<SearchLoop>().lookups.contains(item.guard) &&
        !trans.region(item.guard).ops.empty() &&
        clearOrNote(trans, "candidates not sifted", obstacleToSifting(trans, rule, item)))
      trans.plan.as<SearchLoop>().sifted.insert(item.guard);
  });
}

} // namespace mgs::ir
