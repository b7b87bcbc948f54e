// Rules and folds that can treat all the copies of a value in a bag at once.
#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/plan/Planner.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

Obstacle obstacleToBulk(const Module &module, const Op &trans) {
  if (llvm::any_of(trans.rules->list, std::mem_fn(&Rule::hasRepetition)))
    return "a rule has a repetition";
  if (uses(trans, trans.parameters.front()))
    return "a rule uses `self`";
  if (printsOrDraws(effectsOf(module, trans)))
    return "a rule prints or draws";
  return std::nullopt;
}

/// Then equal elements start the same occurrences, and fewer as others are taken.
bool selectsByValueAlone(const Module &module, const Op &trans) {
  return llvm::none_of(conditionsOf(trans), [&](const Block *condition) {
    return uses(*condition, trans.parameters.front()) ||
           printsOrDraws(effectsOf(module, *condition));
  });
}

/// Whether the result is the total plus something that does not depend on it.
bool onlyAdds(const Op &fold) {
  llvm::DenseSet<const Value *> sums{fold.parameters.front()};
  auto isSum = [&](const Value *value) { return sums.contains(value); };
  std::function<bool(const Block &)> holds = [&](const Block &block) {
    return llvm::all_of(block.ops, [&](const Op *op) {
      if (!llvm::all_of(op->regions, holds))
        return false;
      auto operands = llvm::count_if(op->operands, isSum);
      auto arms = llvm::count_if(op->regions, [&](const Block &arm) { return isSum(arm.result); });
      if (operands + arms == 0)
        return true;
      sums.insert(op);
      if (op->isBranch())
        return operands == 0 && arms == std::ssize(op->regions);
      return operands == 1 &&
             (op->is(Opcode::Add) || (op->is(Opcode::Subtract) && isSum(op->operands[0])));
    });
  };
  return fold.type->is(Type::Kind::Int) && holds(fold.regions.front()) &&
         isSum(fold.regions.front().result);
}

} // namespace

void planBulk(Module &module) {
  inferEffects(module);
  forEachOp(module, [&](Op &op) {
    if (op.is(Opcode::Fold) && op.operands[1]->type->isCollection(Topology::Kind::Bag))
      op.plan.inBulk =
          !hasAny(effectsOf(module, op), Effects::Prints | Effects::Draws | Effects::Emits) &&
          (op.is(Mode::StopsAtTrue) || onlyAdds(op));
    if (op.is(Opcode::Trans) && op.rules->strategy == Strategy::Random &&
        op.type->isCollection(Topology::Kind::Bag))
      op.plan.as<SearchLoop>().skipsCopies = selectsByValueAlone(module, op);
  });
  forEachParallelTrans(module, [&](Op &trans) {
    if (trans.type->isCollection(Topology::Kind::Bag))
      trans.plan.inBulk = clearOrNote(trans, "not in bulk", obstacleToBulk(module, trans));
  });
}

} // namespace mgs::ir
