#include "ir/analysis/Calls.h"

#include "ir/Walk.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

void addCallees(const Block &block, Functions &functions) {
  forEachOp(block, [&](const Op &op) {
    if (op.callee)
      functions.insert(op.callee);
  });
}

void addCalleesWithin(const Block &block, bool (*isChosen)(const Op &), Functions &functions) {
  for (const Op *op : block.ops)
    for (const Block &region : op->regions)
      if (isChosen(*op))
        addCallees(region, functions);
      else
        addCalleesWithin(region, isChosen, functions);
}

} // namespace

void forEachBackwardCall(llvm::ArrayRef<Function *> order,
                         llvm::function_ref<void(Function &, Function &)> visit) {
  llvm::DenseSet<const Function *> earlier;
  for (Function *function : order) {
    forEachOp(function->body, [&](const Op &op) {
      if (op.is(Opcode::Call) && !earlier.contains(op.callee))
        visit(*function, *op.callee);
    });
    earlier.insert(function);
  }
}

Functions calledWithin(const Module &module, bool (*isChosen)(const Op &), Functions functions) {
  for (const Function *function : module.functions)
    addCalleesWithin(function->body, isChosen, functions);
  for (std::size_t next = 0; next < functions.size(); ++next)
    addCallees(functions[next]->body, functions);
  return functions;
}

Functions calledOnWorkers(const Module &module) {
  return calledWithin(module, [](const Op &op) { return op.plan.mayUseWorkers(); });
}

} // namespace mgs::ir
