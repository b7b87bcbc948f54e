#include "ir/passes/EmitReplacements.h"

#include "ir/Walk.h"
#include "ir/passes/Fuse.h"

namespace mgs::ir {
namespace {

bool givesSequences(const Op &op) {
  return op.is(Opcode::Trans) && op.region(op.rules->list.back().replacement).result->type->isSeq();
}

void makeEmit(Module &module, Op &trans) {
  Builder b(module);
  for (const Rule &rule : trans.rules->list) {
    b.block = &trans.region(rule.replacement);
    b.location = rule.location;
    b.fold(b.unit(), {b.block->result}, [&](Value *, Value *element) {
      b.add(Opcode::Emit, b.types.unit, {element});
      return b.unit();
    });
    b.block->result = b.unit();
  }
}

/// Returns whether there were any.
bool makeOutermostEmit(Module &module, const Block &block) {
  bool found = false;
  for (Op *op : block.ops) {
    if (givesSequences(*op)) {
      makeEmit(module, *op);
      found = true;
      continue;
    }
    for (const Block &region : op->regions)
      found |= makeOutermostEmit(module, region);
  }
  return found;
}

} // namespace

void emitReplacements(Module &module) {
  forEachOp(module, [&](Op &op) {
    if (givesSequences(op))
      makeEmit(module, op);
  });
}

void writeThrough(Module &module) {
  constexpr int maxDepth = 8;
  Ceilings ceilings;
  bool found = true;
  for (int depth = 0; depth < maxDepth && std::exchange(found, false); ++depth) {
    for (const Function *function : module.functions)
      found |= makeOutermostEmit(module, function->body);
    if (found)
      fuseEmittingFolds(module, ceilings);
  }
}

} // namespace mgs::ir
