#pragma once

#include "codegen/Unit.h"

namespace mgs::codegen {

/// Fills the unit with the program's functions and globals, and a `main` that starts the runtime.
void emitProgram(Unit &unit, const ir::Module &program);

/// For the top level: defines the same, but instead of `main` a procedure that runs the phrases.
/// A kept global is defined by the module that stores it, and found there by later ones.
void emitPhrases(Unit &unit, const ir::Module &program, const std::string &entryName);

} // namespace mgs::codegen
