#include "codegen/loops/Loops.h"

#include "codegen/Progress.h"

namespace mgs::codegen {
namespace {

View emitPlannedLoop(const Application &application) {
  switch (application.trans.plan.loop) {
  case ir::Plan::Loop::Stencil: return emitStencil(application);
  case ir::Plan::Loop::Scan: return emitScan(application);
  case ir::Plan::Loop::Pairs: return emitPairs(application);
  case ir::Plan::Loop::Search: break;
  }
  return emitSearch(application);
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
  if (trans.plan.inPlace)
    return emitPlannedLoop(Application(e, trans, unshare(e, trans.type->content(), self)));
  View result(e.choose(
      trans.plan.inBulk ? suitsBulk(e, trans, self) : e.getFalse(),
      [&] { return emitBulk(e, trans, self).fields(); },
      [&] { return emitPlannedLoop(Application(e, trans, self)).fields(); }));
  e.release(self.collection);
  return result;
}

View emitFixpointInPlace(Emitter &e, const ir::Op &iteration, const ir::Op &trans) {
  View self(e.valueOf(iteration.operands.front()));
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
