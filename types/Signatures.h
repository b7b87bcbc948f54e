// What `mgsc check` reports.
#pragma once

#include "frontend/Program.h"
#include "types/TypedProgram.h"

namespace mgs {

/// A line `name : type` for each of the user's top-level names, and `- : type` for expressions.
std::string printSignatures(const Program &program, const TypedProgram &types);

} // namespace mgs
