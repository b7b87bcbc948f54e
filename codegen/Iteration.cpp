#include "codegen/Iteration.h"

#include "codegen/Order.h"

#include "codegen/Progress.h"

#include "codegen/kernel/Launch.h"
#include "codegen/loops/Loops.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/plan/KernelPlan.h"

namespace mgs::codegen {
namespace {

using ir::Opcode;

/// `count` is that of an `iterate`.
Fields takeSteps(Emitter &e, const ir::Op &op, FieldsRef initial, Value *count) {
  if (const ir::Op *step = loneStepOf(op);
      step && step->plan.isInPlace() && op.is(Opcode::Fixpoint))
    return emitFixpointInPlace(e, op, *step, View(initial)).fields();

  Variable state(e, initial);
  auto run = [&](std::size_t region) {
    e.bind(op.parameters.front(), state.get());
    return e.emit(op.regions[region]);
  };
  switch (op.opcode) {
  case Opcode::Iterate: repeatCounted(e, op, count, [&] { state.set(run(0)); }); break;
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

} // namespace

Fields emitIteration(Emitter &e, const ir::Op &op) {
  const Fields initial = e.valueOf(op.operands.front());
  Value *count = op.is(Opcode::Iterate) ? e.scalarOf(op.operands[1]) : e.integer(INT64_MAX);
  const ir::Op *step = loneStepOf(op);
  if (!step || !step->plan.kernels || !step->plan.kernels->isIterated)
    return takeSteps(e, op, initial, count);

  const Watch watch(e, op);
  const StepsLeft left =
      applyKernels(e, *step, View(initial), count, op.is(Opcode::Fixpoint), watch.run());
  watch.end();
  return e.choose(
      e.isZero(left.count), [&] { return left.state.fields(); },
      [&] { return takeSteps(e, op, left.state.fields(), left.count); });
}

} // namespace mgs::codegen
