#include "codegen/loops/Loops.h"

#include "codegen/Progress.h"
#include "codegen/kernel/Launch.h"
#include "ir/plan/KernelPlan.h"

namespace mgs::codegen {
namespace {

View emitPlannedLoop(const Application &application) {
  return std::visit(Overloaded{[&](const ir::SearchLoop &) { return emitSearch(application); },
                               [&](const ir::SweepLoop &) { return emitStencil(application); },
                               [&](const ir::ScanLoop &) { return emitScan(application); },
                               [&](const ir::PairsLoop &) { return emitPairs(application); }},
                    application.trans.plan.loop);
}

View emitOnArray(Emitter &e, const ir::Op &trans, View self) {
  if (trans.plan.isInPlace())
    return emitPlannedLoop(Application(e, trans, unshare(e, trans.type->content(), self)));
  View result(e.choose(
      trans.plan.inBulk ? suitsBulk(e, trans, self) : e.getFalse(),
      [&] { return emitBulk(e, trans, self).fields(); },
      [&] { return emitPlannedLoop(Application(e, trans, self)).fields(); }));
  e.release(self.collection);
  return result;
}

} // namespace

void requireFull(Emitter &e, const ir::Op &trans, View self) {
  if (!trans.type->topology->hasFixedShape())
    return;
  Value *positions = e.read(shapeOf(e, self), MGS_MEMBER(Shape, positions));
  e.whenRare(e.CreateICmpNE(self.size, positions), [&] {
    e.raise(MGS_RUNTIME(mgs_structural_error),
            {e.unit.place(trans.location), e.unit.cString(ir::vacatedCells.text), self.size,
             positions});
  });
}

View emitTrans(Emitter &e, const ir::Op &trans) {
  View self(e.valueOf(trans.operands.front()));
  requireFull(e, trans, self);
  // An iteration has already let the kernels take what steps they could.
  if (!trans.plan.kernels || trans.plan.kernels->isIterated)
    return emitOnArray(e, trans, self);
  const StepsLeft left =
      applyKernels(e, trans, self, e.integer(1), false, llvm::Constant::getNullValue(e.getPtrTy()));
  return View(e.choose(
      e.isZero(left.count), [&] { return left.state.fields(); },
      [&] { return emitOnArray(e, trans, left.state).fields(); }));
}

View emitFixpointInPlace(Emitter &e, const ir::Op &iteration, const ir::Op &trans, View self) {
  requireFull(e, trans, self);
  Application application(e, trans, unshare(e, trans.type->content(), self));
  repeatOpenEnded(e, iteration, [&](Label settled) {
    Variable changed(e, e.getFalse());
    application.changed = &changed;
    emitPlannedLoop(application);
    e.jumpUnless(*changed, settled);
    application.changed = nullptr;
  });
  return application.space->view;
}

} // namespace mgs::codegen
