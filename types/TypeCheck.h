#pragma once

#include "frontend/Diagnostics.h"
#include "frontend/Program.h"
#include "types/TypedProgram.h"

#include <memory>

namespace mgs {

/// Infers the types of every resolved phrase and checks its patterns and rules. The tables are
/// complete only if no stage has reported an error.
std::unique_ptr<TypedProgram> checkTypes(const Program &program, Diagnostics &diagnostics);

} // namespace mgs
