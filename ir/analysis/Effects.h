// What operations may do besides giving a value.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Finds the effects of every function, and of every type of closure. Rewriting only ever removes
/// effects, so the findings stay safe, and running this again sharpens them.
void inferEffects(Module &module);

Effects effectsOf(const Module &module, const Op &op);
Effects effectsOf(const Module &module, const Block &block);

/// Whether the operation may run where the program would not have run it: it has no effect, relies
/// on no check before it, and takes little time.
bool isSpeculatable(Op &op);

/// Whether running the code again at each turn of a loop adds only a constant to that turn.
bool isQuick(const Block &code);

/// Whether a computation does nothing but give values, as a right side may.
inline bool onlyEmits(Effects effects) { return without(effects, Effects::Emits) == Effects::None; }

/// Whether it shows how often, and in what order, a computation runs.
inline bool printsOrDraws(Effects effects) {
  return hasAny(effects, Effects::Prints | Effects::Draws);
}

/// Whether running a computation twice is as good as running it once.
inline bool isRepeatable(Effects effects) {
  return without(effects, Effects::Fails | Effects::Diverges) == Effects::None;
}

/// Whether the parts of a computation must run in order, lest one loop for ever before another has
/// failed.
inline bool bothLoopsAndFails(Effects effects) {
  return hasAny(effects, Effects::Fails) && hasAny(effects, Effects::Diverges);
}

/// Whether two computations may swap places without anyone seeing.
bool commute(Effects a, Effects b);

} // namespace mgs::ir
