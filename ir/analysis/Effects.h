// What operations may do besides giving a value.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Finds the effects of every function, and of every type of closure. Rewriting only ever removes
/// effects, so the findings stay safe, and running this again sharpens them.
void inferEffects(Module &module);

Effects effectsOf(const Module &module, const Op &op);
Effects effectsOf(const Module &module, const Block &block);

/// Whether two computations may swap places without anyone seeing.
bool commute(Effects a, Effects b);

} // namespace mgs::ir
