#include "codegen/strategies/Course.h"

namespace mgs::codegen {
namespace {

const ir::Op &transOf(const ir::Op &op) {
  return op.is(ir::Opcode::Trans) ? op : *op.regions.front().result->asOp();
}

Value *startClock(Emitter &e, const ir::Op &trans) {
  if (trans.rules->strategy != Strategy::Gillespie)
    return llvm::ConstantPointerNull::get(e.getPtrTy());
  Value *clock = e.stackBytes(sizeof(runtime::Clock));
  e.write(clock, MGS_MEMBER(Clock, elapsed), constantOf(e.unit, 0.0).front());
  e.write(clock, MGS_MEMBER(Clock, duration), e.scalarOf(trans.operands[1]));
  return clock;
}

} // namespace

Course::Course(Emitter &emitter, const ir::Op &op)
    : e(emitter), op(op), trans(transOf(op)), rules(llvm::ArrayRef(trans.rules->list).drop_back()),
      initial(e.valueOf(op.operands.front())), clock(startClock(e, trans)), watch(e, op, clock) {}

std::size_t Course::longestPattern() const {
  std::size_t longest = 0;
  for (const ir::Rule &rule : rules)
    longest = std::max(longest, rule.items.size());
  return longest;
}

void Course::withRule(Value *number, llvm::function_ref<void(const ir::Rule &)> visit) const {
  e.dispatch(number, rules.size(), [&](std::size_t rule) { visit(rules[rule]); });
}

Value *Course::isReached(View state) const {
  e.bind(op.parameters.front(), state.fields());
  return e.emit(op.regions.back()).front();
}

} // namespace mgs::codegen
