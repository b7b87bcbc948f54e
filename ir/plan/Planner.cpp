#include "ir/plan/Planner.h"

#include "ir/Walk.h"

namespace mgs::ir {

void forEachParallelTrans(Module &module, llvm::function_ref<void(Op &)> visit) {
  // Gathered first, since a choice may add regions.
  std::vector<Op *> all;
  forEachOp(module, [&](Op &op) {
    if (op.is(Opcode::Trans) && op.rules->strategy == Strategy::Parallel)
      all.push_back(&op);
  });
  for (Op *trans : all)
    visit(*trans);
}

bool clearOrNote(Op &trans, const std::string &choice, const Obstacle &obstacle) {
  if (obstacle && !llvm::is_contained(trans.plan.notes, choice + ": " + *obstacle))
    trans.plan.notes.push_back(choice + ": " + *obstacle);
  return !obstacle;
}

} // namespace mgs::ir
