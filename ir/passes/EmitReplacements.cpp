#include "ir/passes/EmitReplacements.h"

#include "ir/Walk.h"

namespace mgs::ir {

void emitReplacements(Module &module) {
  Builder b(module);
  forEachOp(module, [&](Op &trans) {
    if (!trans.is(Opcode::Trans))
      return;
    for (const Rule &rule : trans.rules->list) {
      b.block = &trans.region(rule.replacement);
      b.location = rule.location;
      b.fold(b.unit(), {b.block->result}, [&](Value *, Value *element) {
        b.add(Opcode::Emit, b.types.unit, {element});
        return b.unit();
      });
      b.block->result = b.unit();
    }
  });
}

} // namespace mgs::ir
