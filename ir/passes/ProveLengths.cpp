#include "ir/passes/ProveLengths.h"

#include "ir/analysis/Lengths.h"
#include "ir/passes/DeadCode.h"

namespace mgs::ir {

void proveLengths(Module &module) {
  judgeLengths(module, [&](const Op &, Op &check, LengthVerdict verdict) {
    if (verdict.kind == LengthVerdict::Kind::Agree)
      check = *module.newOp(Opcode::Tuple, module.types.unit, {}, check.location);
  });
  for (Function *function : module.functions)
    removeDeadOps(module, *function);
}

} // namespace mgs::ir
