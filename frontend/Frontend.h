#pragma once

#include "frontend/Diagnostics.h"
#include "frontend/Program.h"

#include <memory>

namespace mgs {

/// Parses the prelude and then a user's file with its imports, and resolves their names. A program
/// comes back even after errors, so that its sound phrases can still be type checked. The
/// diagnostics point into the program, and must be flushed while it lives.
std::unique_ptr<Program> parseProgram(std::string fileName, std::string_view bytes,
                                      Diagnostics &diagnostics);

} // namespace mgs
