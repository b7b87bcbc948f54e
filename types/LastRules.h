#pragma once

#include "frontend/Diagnostics.h"
#include "types/TypedProgram.h"

namespace mgs {

/// The fewest rules at the end of a transformation that together match every element. Where there
/// are none, it reports why, and gives 1.
std::size_t countLastRules(const expr::Trans &trans, const TypedProgram &types,
                           Diagnostics &diagnostics);

} // namespace mgs
