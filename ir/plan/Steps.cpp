#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/plan/Planner.h"

namespace mgs::ir {
namespace {

/// The code for a pattern grows with the square of its length.
constexpr std::size_t maxItems = 16;

bool selectsOne(const Op &op) {
  return op.is(Opcode::Trans) && op.rules->strategy != Strategy::Parallel &&
         op.rules->strategy != Strategy::Random;
}

/// Gives each iteration of one step under its transformation.
llvm::DenseMap<const Op *, Op *> findIterationsOfSteps(const Module &module) {
  llvm::DenseMap<const Op *, Op *> iterations;
  forEachOp(module, [&](Op &op) {
    if (const Op *step = loneStepOf(op); step && step->rules->strategy != Strategy::Gillespie)
      iterations[step] = &op;
  });
  return iterations;
}

/// Whether a rule uses `self` within a loop that may get a function of its own, such as a kernel.
bool usesSelfInInnerLoop(const Op &trans) {
  bool found = false;
  for (const Block &region : trans.regions)
    forEachOp(region, [&](const Op &op) {
      bool foldsBag =
          op.is(Opcode::Fold) && op.operands[1]->type->isCollection(Topology::Kind::Bag);
      found = found ||
              ((op.is(Opcode::Trans) || op.is(Opcode::Generate) || op.isIteration() || foldsBag) &&
               uses(op, trans.parameters.front()));
    });
  return found;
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
    if (printsOrDraws(effectsOf(module, *condition)))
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
  if (replacements.readsEverything && trans.type->content()->holdsReferences())
    return "a right side may keep `self` in an element";
  if (keepsLength(trans))
    return std::nullopt;
  if (conditions.measures || replacements.measures || replacements.readsEverything)
    return "the length changes, and a rule uses an index or `self` as a whole";
  // Only the code of this transformation knows that the elements are linked, and not side by side.
  if (usesSelfInInnerLoop(trans))
    return "the length changes, and an inner loop asks for neighbours";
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
    if (!printsOrDraws(effectsOf(module, trans.region(rule.replacement))))
      stepping.repeatableReplacements.push_back(rule.replacement);
  }
  return stepping;
}

void planSteps(Module &module, Stepping::Kind kind) {
  bool counted = kind == Stepping::Kind::Counted;
  inferEffects(module);
  llvm::DenseMap<const Op *, Op *> iterations = findIterationsOfSteps(module);
  forEachOp(module, [&](Op &trans) {
    if (!selectsOne(trans) || trans.type->isSetOrBag() != counted)
      return;
    Op *iteration = iterations.lookup(&trans);
    Obstacle obstacle = "it is not the whole step of `iterate`, `until` or `fixpoint`";
    if (iteration || trans.rules->strategy == Strategy::Gillespie ||
        trans.type->isCollection(Topology::Kind::Bag))
      obstacle = counted ? obstacleToCounts(module, trans)
                         : obstacleToIncrements(module, trans, iteration);
    if (!clearOrNote(trans, counted ? "not counted" : "not incremental", obstacle))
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
