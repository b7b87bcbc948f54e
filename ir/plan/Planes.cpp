// Which operations run as kernels on planes, and how their steps are scheduled.
#include "ir/Walk.h"
#include "ir/analysis/Calls.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/Origins.h"
#include "ir/analysis/Overlaps.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/plan/KernelPlan.h"
#include "ir/plan/Planner.h"

namespace mgs::ir {
namespace {

using kernel::Kernel;

constexpr std::int64_t maxReach = 8;

Obstacle obstacleToStencil(Module &module, const Op &trans) {
  constexpr std::size_t maxItems = 32;
  const Overlaps overlaps(module, trans);
  std::size_t items = 0;
  for (const Rule &rule : llvm::drop_end(trans.rules->list)) {
    const auto offsets = offsetsOf(*trans.type->topology, rule);
    if (!offsets)
      return "a path does not have fixed offsets";
    if ((items += offsets->size()) > maxItems)
      return "there are too many items";
    if (llvm::any_of(*offsets, [](const Offset &offset) {
          return llvm::any_of(offset,
                              [](std::int64_t distance) { return std::abs(distance) > maxReach; });
        }))
      return "a path reaches too far";
    if (std::set(offsets->begin(), offsets->end()).size() < offsets->size())
      return "a path crosses itself";
    // Guards that look at the position, as in a block automaton, may well keep occurrences apart.
    if (overlaps.withinRule(rule) && !footprintOf(trans, rule).asksCoordinate)
      return "occurrences may overlap";
  }
  if (!keepsLength(trans))
    return "a rule may change the length";
  if (trans.type != trans.operands.front()->type)
    return "the type of the elements changes";
  if (hasAny(effectsOf(module, trans), Effects::Diverges))
    return "a rule loops";
  return std::nullopt;
}

bool mayBeKernel(const Op &trans) {
  return trans.is(Opcode::Trans) && trans.type->topology->rank > 0 &&
         (trans.plan.pathsAreStencil || (trans.plan.is<SweepLoop>() && keepsLength(trans)));
}

void findDying(const Block &block) {
  KernelPlan *before = nullptr;
  for (const Op *op : block.ops)
    if (!op->is(Opcode::Release))
      before = op->plan.kernels.get();
    else if (before)
      before->dying.insert(op->operands.front());
}

class Chooser {
public:
  explicit Chooser(Module &module) : module(module), origins(module) {}

  void run() {
    std::vector<Op *> sequences;
    forEachOp(module, [&](Op &op) {
      if (!mayBeKernel(op))
        return;
      if (!op.type->isSeq() || isCyclic(op))
        plan(op);
      else
        sequences.push_back(&op);
    });
    // One pass over a sequence does not repay packing it, unless it is packed already.
    for (Op *op : sequences)
      if (mayBePacked(op->operands.front()))
        plan(*op);

    llvm::DenseSet<const Op *> read;
    forEachKernelPlan(module, [&](Op &, KernelPlan &plan) {
      for (const kernel::Source &source : plan.variants.front().sources)
        read.insert(origins.of(source.value).makers.begin(), origins.of(source.value).makers.end());
    });
    forEachOp(module, [&](Op &op) {
      if (op.is(Opcode::Generate) && !op.type->isSeq() && (read.contains(&op) || isCyclic(op)))
        plan(op);
    });

    const Functions onWorkers = calledOnWorkers(module);
    for (Function *function : module.functions)
      if (!onWorkers.contains(function))
        planFolds(function->body);
    for (Function *function : module.functions)
      forEachBlock(function->body, findDying);
  }

private:
  /// The collections that an operation may read its elements from.
  static Values collectionsReadBy(const Op &op) {
    Values read;
    if (op.is(Opcode::Trans))
      read.push_back(op.operands.front());
    for (Value *value : usedInside(op))
      if (value->type->is(Type::Kind::Collection))
        read.push_back(value);
    return read;
  }

  bool isCyclic(const Op &op) {
    constexpr std::size_t longestCycle = 64;
    llvm::SetVector<const Op *> earlier;
    auto addMakers = [&](const Op &reader) {
      for (const Value *collection : collectionsReadBy(reader))
        for (const Op *maker : origins.of(collection).makers)
          if (mayBeKernel(*maker) || (maker->is(Opcode::Generate) && !maker->type->isSeq()))
            earlier.insert(maker);
    };
    addMakers(op);
    for (std::size_t next = 0; next < std::min(earlier.size(), longestCycle); ++next)
      addMakers(*earlier[next]);
    return earlier.contains(&op);
  }

  bool mayBePacked(const Value *collection) {
    const Origin &origin = origins.of(collection);
    return (origin.mayBeOther && !collection->type->isSeq()) ||
           llvm::any_of(origin.makers, [](const Op *maker) { return maker->plan.kernels; });
  }

  /// A kernel allocates, so none may start from code that a worker runs.
  void planFolds(const Block &block) {
    for (Op *op : block.ops) {
      const bool isOverBox = op->is(Opcode::Fold) && op->operands[1]->type->topology->rank > 0;
      if (op->is(Opcode::FoldCells) || (isOverBox && mayBePacked(op->operands[1])))
        plan(*op);
      if (!op->plan.mayUseWorkers())
        for (const Block &region : op->regions)
          planFolds(region);
    }
  }

  void plan(Op &op) {
    KernelPlan plan;
    const Value *self = kernel::selfOf(op);
    if (self && !self->type->isSeq() && origins.of(self).mayWrap)
      plan.boxes.push_back(true);
    if (plan.boxes.empty() || origins.of(self).mayBeBounded)
      plan.boxes.push_back(false);

    auto outcome = lowerForBoxes(module, op, plan.boxes);
    // A search stops at its first find, so it must not run anything endless after that.
    if (op.is(Mode::StopsAtTrue) && hasAny(effectsOf(module, op), Effects::Diverges))
      outcome = "the test loops";
    // Unlike a rule, these must meet an error before a later element loops for ever.
    else if (!op.is(Opcode::Trans) && bothLoopsAndFails(effectsOf(module, op)))
      outcome = "it both loops and may fail";
    if (const auto *obstacle = std::get_if<std::string>(&outcome)) {
      clearOrNote(op, "no kernel", *obstacle);
      return;
    }
    plan.variants = std::get<std::vector<Kernel>>(std::move(outcome));
    plan.isCyclic = !op.is(Family::Fold) && isCyclic(op);

    // What was planned for arrays now serves only small ones and failing steps.
    op.plan.notes.clear();
    if (op.plan.is<SweepLoop>() && !op.is(Opcode::Fold))
      op.plan.loop = SweepLoop();
    plan.usesThreads = module.usesThreads;
    plan.usesVectorMath = module.usesVectorMath;
    // Inlining may have made several copies of one rule.
    plan.isRepeated = op.is(Opcode::Trans) &&
                      llvm::any_of(origins.of(self).makers,
                                   [&](const Op *maker) { return maker->location == op.location; });
    op.plan.kernels = std::make_shared<KernelPlan>(std::move(plan));
  }

  Module &module;
  Origins origins;
};

} // namespace

void planPathStencils(Module &module) {
  inferEffects(module);
  forEachParallelTrans(module, [&](Op &trans) {
    if (!isElementwise(trans) && trans.type->topology->rank > 0)
      trans.plan.pathsAreStencil =
          clearOrNote(trans, "no stencil", obstacleToStencil(module, trans));
  });
}

void planPlanes(Module &module) {
  inferEffects(module);
  Chooser(module).run();
}

void planIteration(Module &module) {
  forEachOp(module, [&](const Op &op) {
    if (Op *step = op.is(Opcode::Until) ? nullptr : loneStepOf(op); step && step->plan.kernels)
      step->plan.kernels->isIterated = true;
  });
}

void planSkipping(Module &module) {
  forEachKernelPlan(module, [](Op &, KernelPlan &plan) { plan.skipsUnchanged = true; });
}

void planBlocking(Module &module) {
  forEachKernelPlan(module, [](Op &, KernelPlan &plan) { plan.blocksSteps = true; });
}

} // namespace mgs::ir
