

#include "ir/Walk.h"
#include "ir/analysis/Effects.h"

#include "ir/analysis/RuleFacts.h"
#include "ir/plan/Planner.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

/// The code for a pattern grows with the square of its length.
constexpr std::size_t maxItems = 16;
constexpr Effects noticeable = Effects::Prints | Effects::Draws;

bool selectsOne(const Op &op) {
  return op.is(Opcode::Trans) && op.rules->strategy != Strategy::Parallel &&
         op.rules->strategy != Strategy::Random;
}

/// The last operation of the block, if it gives the result and all before it may run just once.
Op *finalOp(const Module &module, const Block &block, const Value *state) {
  if (block.ops.empty() || block.ops.back() != block.result)
    return nullptr;
  bool isInvariant = llvm::all_of(llvm::drop_end(block.ops), [&](const Op *op) {
    return effectsOf(module, *op) == Effects::None && !uses(*op, state);
  });
  return isInvariant ? block.ops.back() : nullptr;
}

/// Whether the block, perhaps through calls, only applies one step of a strategy to `state`.
bool isOneStep(const Module &module, const Block &block, const Value *state, unsigned depth = 0) {
  constexpr unsigned maxCallDepth = 8;
  const Op *last = finalOp(module, block, state);
  if (!last || llvm::count(last->operands, state) != 1)
    return false;
  if (last->is(Opcode::Call)) {
    const Value *parameter =
        last->callee->parameters[llvm::find(last->operands, state) - last->operands.begin()];
    return depth < maxCallDepth && isOneStep(module, last->callee->body, parameter, depth + 1);
  }
  return selectsOne(*last) && last->rules->strategy != Strategy::Gillespie &&
         llvm::none_of(last->regions, [&](const Block &region) { return uses(region, state); });
}

/// Leaves the transformation alone in the step of `iteration`, and appends the rest to `before`.
void isolateStep(Module &module, Op &iteration, Block &before) {
  Block &step = iteration.regions.front();
  Builder b(module);
  b.block = &step;
  while (const Op *call = step.result->definedBy(Opcode::Call)) {
    step.ops.pop_back();
    step.result =
        Substitution(call->callee->parameters, call->operands).copyInto(b, call->callee->body);
  }
  llvm::append_range(before.ops, llvm::drop_end(step.ops));
  step.ops = {step.ops.back()};
}

/// Finds each iteration of one step, and gives it under its transformation.
llvm::DenseMap<const Op *, Op *> isolateSteps(Module &module) {
  llvm::DenseMap<const Op *, Op *> iterations;
  for (Function *function : reachableFunctions(module))
    forEachBlock(function->body, [&](Block &block) {
      for (Op *op : std::exchange(block.ops, {})) {
        if (op->isIteration() && isOneStep(module, op->regions.front(), op->parameters.front()))
          isolateStep(module, *op, block);
        block.ops.push_back(op);
      }
    });
  std::vector<Function *> reachable = reachableFunctions(module);
  llvm::DenseSet<const Function *> needed(reachable.begin(), reachable.end());
  llvm::erase_if(module.functions, [&](Function *function) { return !needed.contains(function); });
  forEachOp(module, [&](Op &op) {
    if (op.isIteration() && isOneStep(module, op.regions.front(), op.parameters.front()))
      iterations[op.regions.front().ops.back()] = &op;
  });
  return iterations;
}

Obstacle obstacleToKeepingState(const Module &module, const Op &trans) {
  if (!keepsTheRest(trans))
    return "the last rule changes the elements that are left over";
  for (const Rule &rule : trans.rules->list) {
    if (rule.hasRepetition())
      return "a rule has a repetition";
    if (rule.items.size() > maxItems)
      return "a pattern has more than " + std::to_string(maxItems) + " elements";
  }
  for (const Block *condition : conditionsOf(trans))
    if (hasAny(effectsOf(module, *condition), noticeable))
      return "a guard or rate prints or draws";
  return std::nullopt;
}

Obstacle obstacleToCounts(const Module &module, const Op &trans) {
  for (const Value *parameter : trans.parameters)
    if (parameter->type->is(Type::Kind::Position) && uses(trans, parameter))
      return "a rule asks for the neighbours of an element";
  return obstacleToKeepingState(module, trans);
}

Obstacle obstacleToIncrements(const Module &module, const Op &trans, const Op *iteration) {
  if (Obstacle obstacle = obstacleToKeepingState(module, trans))
    return obstacle;
  Footprint conditions = footprintOf(trans, conditionsOf(trans));
  Footprint replacements = footprintOf(trans, replacementsOf(trans));
  if (conditions.readsEverything)
    return "a guard or rate uses `self` as a whole";
  if (replacements.readsEverything && trans.type->content()->isCounted())
    return "a right side may keep `self` in an element";
  if (keepsLength(trans))
    return std::nullopt;
  if (conditions.measures || replacements.measures || replacements.readsEverything)
    return "the length changes, and a rule uses an index or `self` as a whole";
  if (iteration && iteration->is(Opcode::Until) &&
      readsElementsOf(iteration->regions.back(), iteration->parameters.front()))
    return "the length changes, and `until` tests more than the size";
  return std::nullopt;
}

Stepping describeSteps(const Module &module, const Op &trans, Stepping::Kind kind) {
  Stepping stepping{kind};
  for (const Rule &rule : trans.rules->list) {
    for (const Item &item : rule.items) {
      const Block &guard = trans.region(item.guard);
      bool seesOthers = llvm::any_of(trans.parameters, [&](const Value *parameter) {
        return parameter != trans.parameter(item.element) && uses(guard, parameter);
      });
      if (!seesOthers && effectsOf(module, guard) == Effects::None)
        stepping.standaloneGuards.push_back(item.guard);
    }
    if (!hasAny(effectsOf(module, trans.region(rule.replacement)), noticeable))
      stepping.repeatableReplacements.push_back(rule.replacement);
  }
  return stepping;
}

void planSteps(Module &module, Stepping::Kind kind) {
  bool counted = kind == Stepping::Kind::Counted;
  inferEffects(module);
  llvm::DenseMap<const Op *, Op *> iterations = isolateSteps(module);
  forEachOp(module, [&](Op &trans) {
    if (!selectsOne(trans) || trans.type->isOrdered() != counted)
      return;
    Op *iteration = iterations.lookup(&trans);
    Obstacle obstacle = "it is not the whole step of `iterate`, `until` or `fixpoint`";
    if (iteration || trans.rules->strategy == Strategy::Gillespie ||
        trans.type->isCollection(Topology::Kind::Bag))
      obstacle = counted ? obstacleToCounts(module, trans)
                         : obstacleToIncrements(module, trans, iteration);
    if (!isClear(trans, counted ? "not counted" : "not incremental", obstacle))
      return;
    trans.plan.stepping = describeSteps(module, trans, kind);
    if (iteration)
      iteration->plan.stepping.kind = kind;
  });
}

} // namespace

void planCounted(Module &module) { planSteps(module, Stepping::Kind::Counted); }

void planIncremental(Module &module) { planSteps(module, Stepping::Kind::Incremental); }

} // namespace mgs::ir
