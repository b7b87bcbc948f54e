#pragma once

#include "frontend/Diagnostics.h"
#include "types/Unify.h"

namespace mgs {

/// Reports that `subject`, such as "this argument", does not have the type that its place needs,
/// with the notes and hints that the conflict suggests.
Diagnostic &reportMismatch(Diagnostics &diagnostics, SourceLocation location,
                           std::string_view subject, const Type &actual, const Type &expected,
                           const Conflict &conflict);

/// Adds a note at the place that asked for a base topology, unless the diagnostic is there itself.
void noteOrigin(Diagnostic &diagnostic, const Type &topology);

} // namespace mgs
