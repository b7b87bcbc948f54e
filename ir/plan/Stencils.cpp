#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/Lanewise.h"
#include "ir/analysis/Ownership.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/circuit/Synthesise.h"
#include "ir/plan/Planner.h"

#include <fmt/core.h>

namespace mgs::ir {
namespace {

void forEachStencil(Module &module, llvm::function_ref<void(Op &)> visit) {
  forEachParallelTrans(module, [&](Op &trans) {
    if (trans.plan.loop == Plan::Loop::Stencil)
      visit(trans);
  });
}

Obstacle obstacleToVectors(const Op &stencil) {
  for (const Type *content : {stencil.operands[0]->type->content(), stencil.type->content()})
    if (!fitsLanes(*content))
      return "`" + toString(*content) + "` is not a few plain fields";
  if (stencil.type->topology->rank == 0 && footprintOf(stencil, ruleOf(stencil)).usesPosition)
    return "the neighbours are not at fixed offsets";
  return obstacleToLanes(stencil, replacementOf(stencil));
}

Obstacle obstacleToOneForEach(const Op &stencil) {
  if (Obstacle obstacle = obstacleToVectors(stencil))
    return obstacle;
  if (!emitsInStep(replacementOf(stencil), 1))
    return "a branch of the rule has another length";
  return std::nullopt;
}

Obstacle obstacleToGrowth(const Op &stencil) {
  constexpr std::size_t mostValues = 16;
  std::optional<std::size_t> most = countEmits(replacementOf(stencil)).most;
  if (!most || *most > mostValues)
    return fmt::format("the rule may give more than {} values", mostValues);
  return obstacleToVectors(stencil);
}

/// Whether the operation may change a count, or anything else that threads share.
bool touchesHeap(const Op &op) {
  bool isStatic =
      op.is(Opcode::Elements) && llvm::all_of(op.operands, std::mem_fn(&Value::isConstant));
  if (holdsReferences(&op) && !isDerived(op) && !isStatic)
    return true;
  switch (op.opcode) {
    using enum Opcode;
  case Size:
  case Fail: return false;
  case Read: return true;
  case Apply:
  case Call:
  case Emit:
  case Loop:
  case Equal:
  case Less:
  case LessOrEqual:
  case Compare: return llvm::any_of(op.operands, holdsReferences);
  // Reading a tally moves its cursor, or flattens it.
  default:
    return llvm::any_of(op.operands, [](const Value *value) { return value->type->isSetOrBag(); });
  }
}

/// Why the code cannot run as a kernel, which any thread may do, and do again.
Obstacle obstacleToKernel(const Module &module, const Block &code,
                          llvm::DenseSet<const Function *> &seen) {
  if (printsOrDraws(effectsOf(module, code)))
    return "it prints or draws";
  if (bothLoopsAndFails(effectsOf(module, code)))
    return "it both loops and may fail";
  Obstacle obstacle;
  forEachOp(code, [&](const Op &op) {
    if (obstacle)
      return;
    if (touchesHeap(op))
      obstacle =
          fmt::format("`{}` at {} uses the heap", infoOf(op.opcode).name, briefly(op.location));
    else if (op.is(Opcode::Call) && hasAny(op.callee->effects, Effects::Diverges))
      obstacle = "`" + op.callee->name + "` may need a deep stack";
    else if (op.is(Opcode::Call) && seen.insert(op.callee).second)
      obstacle = obstacleToKernel(module, op.callee->body, seen);
  });
  return obstacle;
}

Obstacle obstacleToKernel(const Module &module, const Block &code) {
  llvm::DenseSet<const Function *> seen;
  return obstacleToKernel(module, code, seen);
}

Obstacle obstacleToIteration(const Module &module, const Op &stencil) {
  if (stencil.type->topology->rank == 0)
    return "the neighbours are not at fixed offsets";
  if (stencil.type->content()->holdsReferences())
    return "the elements are not plain values";
  if (!keepsLength(stencil))
    return "the rule changes the length";
  if (footprintOf(stencil, ruleOf(stencil)).readsEverything)
    return "the rule reads all of `self`";
  return obstacleToKernel(module, replacementOf(stencil));
}

Obstacle obstacleToCircuit(Module &module, Op &stencil) {
  constexpr std::int64_t wordBits = 64;
  Footprint footprint = footprintOf(stencil, ruleOf(stencil));
  std::size_t row = stencil.type->topology->rank - 1;
  if (std::max(footprint.reach(row, -1), footprint.reach(row, 1)) >= wordBits)
    return "the rule reaches too far along a row";
  std::variant<Circuit, std::string> outcome = synthesise(module, stencil);
  if (auto *obstacle = std::get_if<std::string>(&outcome))
    return *obstacle;
  stencil.plan.circuit = std::make_shared<Circuit>(std::get<Circuit>(outcome));
  return std::nullopt;
}

} // namespace

void planStencils(Module &module) {
  forEachParallelTrans(module, [](Op &trans) {
    if (isElementwise(trans))
      trans.plan.loop = Plan::Loop::Stencil;
  });
}

void planVectors(Module &module) {
  forEachOp(module, [&](Op &op) {
    if (op.is(Opcode::Fold) && op.index != 0 && !op.operands[1]->type->isSetOrBag())
      op.plan.vectorised = fitsLanes(*op.operands[1]->type->content()) &&
                           effectsOf(module, op) == Effects::None &&
                           !obstacleToLanes(op, op.regions.front());
  });
  forEachStencil(module, [](Op &stencil) {
    if (keepsLength(stencil))
      stencil.plan.vectorised =
          clearOrNote(stencil, "not vectorised", obstacleToOneForEach(stencil));
  });
}

void planGrowth(Module &module) {
  forEachStencil(module, [](Op &stencil) {
    if (!keepsLength(stencil) && clearOrNote(stencil, "not sized once", obstacleToGrowth(stencil)))
      stencil.plan.sizedOnce = stencil.plan.vectorised = true;
  });
}

void planIteration(Module &module) {
  inferEffects(module);
  forEachOp(module, [&](const Op &op) {
    if (Op *step = op.is(Opcode::Until) ? nullptr : loneStepOf(op);
        step && step->plan.loop == Plan::Loop::Stencil)
      step->plan.iterated =
          clearOrNote(*step, "stepped one sweep at a time", obstacleToIteration(module, *step));
  });
}

void planBitPlanes(Module &module) {
  forEachStencil(module, [&](Op &stencil) {
    if (stencil.plan.iterated)
      clearOrNote(stencil, "no bit planes", obstacleToCircuit(module, stencil));
  });
}

void planSkipping(Module &module) {
  forEachStencil(module, [](Op &stencil) { stencil.plan.skipsUnchanged = stencil.plan.iterated; });
}

void planBlocking(Module &module) {
  forEachStencil(module, [](Op &stencil) { stencil.plan.blocksSteps = stencil.plan.iterated; });
}

void planThreads(Module &module) {
  inferEffects(module);
  forEachStencil(module, [&](Op &stencil) {
    if (keepsLength(stencil) || stencil.plan.sizedOnce)
      stencil.plan.threaded =
          clearOrNote(stencil, "one thread", obstacleToKernel(module, replacementOf(stencil)));
  });
  forEachOp(module, [&](Op &op) {
    if (op.is(Opcode::Generate) && !op.type->content()->holdsReferences())
      op.plan.threaded = !obstacleToKernel(module, op.regions.front());
  });
}

void planOrder(Module &module) {
  forEachStencil(module, [](Op &stencil) {
    const Value *element = elementOf(stencil);
    bool keeps =
        stencil.type->isSetOrBag() && countEmits(replacementOf(stencil)).most.value_or(2) <= 1;
    forEachOp(replacementOf(stencil),
              [&](const Op &op) { keeps &= !op.is(Opcode::Emit) || op.operands[0] == element; });
    stencil.plan.keepsOrder = keeps;
  });
}

} // namespace mgs::ir
