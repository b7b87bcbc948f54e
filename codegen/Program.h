#pragma once

#include "codegen/Unit.h"

namespace mgs::codegen {

/// Fills the unit with the program's functions and globals, and a `main` that starts the runtime.
void emitProgram(Unit &unit, const ir::Module &program);

} // namespace mgs::codegen
