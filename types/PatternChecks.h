#pragma once

#include "frontend/Diagnostics.h"
#include "types/TypedProgram.h"

namespace mgs {

/// Reports a value that no case of a `match` takes, and warns of cases that no value reaches.
void checkCases(const expr::Match &match, SourceLocation location, const TypedProgram &types,
                Diagnostics &diagnostics);

/// Reports a value on which the pattern of `owner`, such as "a parameter", would fail. Gives the
/// error, if there is one.
Diagnostic *checkIrrefutable(const Pattern &pattern, std::string_view owner,
                             const TypedProgram &types, Diagnostics &diagnostics);

} // namespace mgs
