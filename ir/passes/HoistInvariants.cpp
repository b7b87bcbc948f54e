#include "ir/passes/HoistInvariants.h"

#include "ir/Walk.h"
#include "ir/analysis/Effects.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

/// The step may run no times, so only what is harmless to run anyway can leave it.
void hoistFrom(Op &iteration, std::vector<Op *> &before) {
  std::vector<Op *> &step = iteration.regions.front().ops;
  std::vector<const Value *> varying{iteration.parameters.front()};

  std::erase_if(step, [&](Op *op) {
    bool stays = !isSpeculatable(*op) || (op->type->isCounted() && !op->is(Opcode::Load)) ||
                 llvm::any_of(varying, [&](const Value *value) { return uses(*op, value); });
    if (stays)
      varying.push_back(op);
    else
      before.push_back(op);
    return !stays;
  });
}

} // namespace

void hoistInvariants(Module &module) {
  for (Function *function : module.functions)
    forEachBlock(function->body, [&](Block &block) {
      for (Op *op : std::exchange(block.ops, {})) {
        if (op->isIteration())
          hoistFrom(*op, block.ops);
        block.ops.push_back(op);
      }
    });
}

} // namespace mgs::ir
