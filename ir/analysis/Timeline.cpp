#include "ir/analysis/Timeline.h"

#include "ir/Walk.h"
#include "ir/analysis/Ownership.h"

namespace mgs::ir {

Timeline::Timeline(const Function &function) { walk(function.body, {}); }

void Timeline::walk(const Block &block, Moment around) {
  for (const Op *op : block.ops) {
    ++clock;
    for (auto [index, operand] : llvm::enumerate(op->operands))
      if (Value *root = rootOf(operand); consumesOperand(*op, index) && !op->is(Opcode::Emit) &&
                                         isDearToCopy(operand) &&
                                         moments.lookup(root).borrowing == around.borrowing)
        updates[root].push_back(clock);
    const Moment inside{0, around.borrowing + (op->isControl() ? 0 : 1),
                        around.repeating + (op->isBranch() ? 0 : 1)};
    for (const Value *parameter : op->parameters)
      moments[parameter] = inside;
    for (const Block &region : op->regions)
      walk(region, inside);
    moments[op] = {clock, around.borrowing, around.repeating};
  }
}

bool Timeline::updatesInputBetween(Op &from, const Op &to) const {
  return llvm::any_of(freeValues(from), [&](Value *input) {
    auto times = updates.find(rootOf(input));
    if (!input->type->holdsReferences() || times == updates.end())
      return false;
    const auto *next = llvm::upper_bound(times->second, moments.lookup(&from).end);
    return next != times->second.end() && *next <= moments.lookup(&to).end;
  });
}

bool Timeline::repeatsMore(const Op &to, const Op &from) const {
  return moments.lookup(&to).repeating > moments.lookup(&from).repeating;
}

} // namespace mgs::ir
