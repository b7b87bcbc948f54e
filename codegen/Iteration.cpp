#include "codegen/Iteration.h"

#include "codegen/Order.h"

#include "codegen/Progress.h"

#include "codegen/loops/Loops.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {

using ir::Opcode;

Fields emitIteration(Emitter &e, const ir::Op &op) {
  if (const ir::Op *step = loneStepOf(op); step && !op.is(Opcode::Until)) {
    if (step->plan.iterated)
      return emitIteratedStencil(e, op, *step).fields();
    if (step->plan.inPlace && op.is(Opcode::Fixpoint))
      return emitFixpointInPlace(e, op, *step).fields();
  }
  Variable state(e, e.valueOf(op.operands.front()));
  auto run = [&](std::size_t region) {
    e.bind(op.parameters.front(), state.get());
    return e.emit(op.regions[region]);
  };
  switch (op.opcode) {
  case Opcode::Iterate: repeatCounted(e, op, [&] { state.set(run(0)); }); break;
  case Opcode::Until:
    repeatOpenEnded(e, op, [&](Label exit) {
      e.keepLoop();
      e.jumpIf(run(1).front(), exit);
      state.set(run(0));
    });
    break;
  case Opcode::Fixpoint:
    repeatOpenEnded(e, op, [&](Label exit) {
      e.keepLoop();
      Fields next = run(0);
      Value *settled = emitSame(e, op.type, state.get(), next);
      e.release(e.layoutOf(op.type), state.get());
      state.set(next);
      e.jumpIf(settled, exit);
    });
    break;
  default: llvm_unreachable("not an iteration");
  }
  return state.get();
}

} // namespace mgs::codegen
