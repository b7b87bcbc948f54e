#include "ir/passes/MoveGlobals.h"

#include "ir/Walk.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/MapVector.h>

namespace mgs::ir {
namespace {

using Loads = llvm::MapVector<Global *, std::vector<Op *>>;

/// Gathers the loads in `function` and in what it calls, skipping functions that are in `seen`.
void gatherLoads(const Function &function, llvm::DenseSet<const Function *> &seen, Loads &loads) {
  if (!seen.insert(&function).second)
    return;
  forEachOp(function.body, [&](Op &op) {
    if (op.is(Opcode::Load))
      loads[op.global].push_back(&op);
    if (op.callee)
      gatherLoads(*op.callee, seen, loads);
  });
}

} // namespace

void moveGlobals(Module &module) {
  // A closure may be applied in any later phrase, so what it loads is never taken.
  llvm::DenseSet<const Function *> seen;
  Loads later;
  forEachOp(module, [&](const Op &op) {
    if (op.is(Opcode::Closure))
      gatherLoads(*op.callee, seen, later);
  });

  Builder b(module);
  for (Function *phrase : llvm::reverse(module.phrases)) {
    Loads here;
    gatherLoads(*phrase, seen, here);
    b.block = &phrase->body;
    for (auto &[global, loads] : here) {
      if (!later.insert({global, {}}).second || global->flagDefault || global->isKept ||
          !global->type->holdsReferences())
        continue;
      b.location = loads.front()->location;
      if (loads.size() == 1 && llvm::is_contained(phrase->body.ops, loads.front()))
        loads.front()->opcode = Opcode::Take;
      else
        b.add(Opcode::Take, global->type, {}, {.global = global});
    }
  }
}

} // namespace mgs::ir
