#include "ir/passes/DeadCode.h"

#include "ir/Walk.h"
#include "ir/analysis/Effects.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

void sweep(const Module &module, Block &block, llvm::DenseSet<const Value *> &used) {
  used.insert(block.result);
  for (Op *&op : llvm::reverse(block.ops)) {
    if (!used.contains(op) && effectsOf(module, *op) == Effects::None) {
      op = nullptr;
      continue;
    }
    used.insert(op->operands.begin(), op->operands.end());
    for (Block &region : op->regions)
      sweep(module, region, used);
  }
  std::erase(block.ops, nullptr);
}

/// Returns whether there were any.
bool removeDeadGlobals(Module &module) {
  llvm::DenseSet<const Global *> loaded;
  forEachOp(module, [&](const Op &op) {
    if (op.is(Opcode::Load))
      loaded.insert(op.global);
  });
  auto isDead = [&](const Global *global) {
    return !global->flagDefault && !global->isKept && !loaded.contains(global);
  };
  for (Function *phrase : module.phrases)
    if (std::erase_if(phrase->body.ops, [&](Op *op) { return op->global && isDead(op->global); }))
      removeDeadOps(module, *phrase);
  return std::erase_if(module.globals, isDead) > 0;
}

} // namespace

void removeDeadOps(const Module &module, Function &function) {
  llvm::DenseSet<const Value *> used;
  sweep(module, function.body, used);
}

void removeDeadDefinitions(Module &module) {
  // Each round can leave more without a use; a long chain of those is not worth following.
  constexpr int maxRounds = 4;
  module.functions = reachableFunctions(module);
  for (int round = 0; round < maxRounds && removeDeadGlobals(module); ++round)
    module.functions = reachableFunctions(module);
  std::erase_if(module.phrases, [](const Function *phrase) { return phrase->body.ops.empty(); });
  module.functions = reachableFunctions(module);
}

} // namespace mgs::ir
