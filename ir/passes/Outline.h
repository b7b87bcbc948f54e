#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// In operations, or more for those that make much code.
inline constexpr std::size_t hugeSize = 1500;

/// Moves stretches of each huge function into functions of their own. LLVM takes more than linear
/// time over one function, so this is what keeps compile time proportional to the source.
void outlineHugeFunctions(Module &module);

} // namespace mgs::ir
