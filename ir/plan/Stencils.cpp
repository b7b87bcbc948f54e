#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/analysis/Sharing.h"
#include "ir/plan/Planner.h"

#include <fmt/core.h>

namespace mgs::ir {
namespace {

void forEachStencil(Module &module, llvm::function_ref<void(Op &)> visit) {
  forEachParallelTrans(module, [&](Op &trans) {
    if (trans.plan.is<SweepLoop>())
      visit(trans);
  });
}

Obstacle obstacleToArrayVectors(const Op &stencil, VectorUse use) {
  if (!hasFewFields(*stencil.type->content(), 2))
    return "`" + toString(*stencil.type->content()) + "` is not one or two plain fields";
  return obstacleToVectors(stencil, replacementOf(stencil), elementOf(stencil), use);
}

Obstacle obstacleToOneForEach(const Op &stencil) {
  if (Obstacle obstacle = obstacleToArrayVectors(stencil, VectorUse::Once))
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
  return obstacleToArrayVectors(stencil, VectorUse::Speculative);
}

Obstacle obstacleToThreads(const Block &code) {
  const Sharing sharing = sharingOf(code);
  return sharing.obstacle ? sharing.obstacle : sharing.obstacleToThreads;
}

} // namespace

void planStencils(Module &module) {
  forEachParallelTrans(module, [](Op &trans) {
    if (isElementwise(trans))
      trans.plan.loop = SweepLoop();
  });
}

void planVectors(Module &module) {
  forEachOp(module, [&](Op &op) {
    if (op.is(Opcode::Fold) && op.is(Mode::StopsAtTrue) && !op.operands[1]->type->isSetOrBag() &&
        effectsOf(module, op) == Effects::None &&
        !obstacleToVectors(op, op.regions.front(), op.parameters[1], VectorUse::WithoutRetreat))
      op.plan.loop = SweepLoop{.vectorised = true};
  });
  forEachStencil(module, [](Op &stencil) {
    if (keepsLength(stencil) && !stencil.type->isCollection(Topology::Kind::Lattice))
      stencil.plan.as<SweepLoop>().vectorised =
          clearOrNote(stencil, "not vectorised", obstacleToOneForEach(stencil));
  });
}

void planGrowth(Module &module) {
  forEachStencil(module, [](Op &stencil) {
    if (!keepsLength(stencil) && clearOrNote(stencil, "not sized once", obstacleToGrowth(stencil)))
      stencil.plan.loop = SweepLoop{.vectorised = true, .sizedOnce = true};
  });
}

void planThreads(Module &module) {
  module.usesThreads = true;
  inferEffects(module);
  forEachStencil(module, [&](Op &stencil) {
    if (keepsLength(stencil) || stencil.plan.as<SweepLoop>().sizedOnce)
      stencil.plan.as<SweepLoop>().threaded =
          clearOrNote(stencil, "one thread", obstacleToThreads(replacementOf(stencil)));
  });
  forEachOp(module, [&](Op &op) {
    if (op.is(Opcode::Generate) && !op.type->content()->holdsReferences() &&
        !obstacleToThreads(op.regions.front()))
      op.plan.loop = SweepLoop{.threaded = true};
  });
}

void planOrder(Module &module) {
  forEachStencil(module, [](Op &stencil) {
    const Value *element = elementOf(stencil);
    bool keeps =
        stencil.type->isSetOrBag() && countEmits(replacementOf(stencil)).most.value_or(2) <= 1;
    forEachOp(replacementOf(stencil),
              [&](const Op &op) { keeps &= !op.is(Opcode::Emit) || op.operands[0] == element; });
    stencil.plan.as<SweepLoop>().keepsOrder = keeps;
  });
}

} // namespace mgs::ir
