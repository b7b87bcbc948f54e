#include "codegen/strategies/Strategies.h"

#include "codegen/strategies/Course.h"

namespace mgs::codegen {

using Kind = ir::Stepping::Kind;

namespace {

View takeSteps(const Course &course) {
  switch (course.op.plan.stepping.kind) {
  case Kind::Incremental: return emitIncremental(course);
  case Kind::Counted: return emitCounted(course);
  case Kind::Afresh: break;
  }
  return emitAfresh(course);
}

} // namespace

bool hasStrategyLoop(const ir::Op &op) {
  if (op.plan.stepping.kind != Kind::Afresh)
    return true;
  return op.is(ir::Opcode::Trans) && op.rules->strategy != Strategy::Parallel &&
         op.rules->strategy != Strategy::Asynchronous;
}

View emitStrategyLoop(Emitter &emitter, const ir::Op &op) {
  Course course(emitter, op);
  View result = takeSteps(course);
  course.watch.end();
  return result;
}

} // namespace mgs::codegen
