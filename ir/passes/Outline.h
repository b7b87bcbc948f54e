#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// `outline` compares a function's weight with this, and `tail-loops` its number of operations.
inline constexpr std::size_t hugeSize = 1500;

/// Moves stretches of each huge function into functions of their own. LLVM takes more than linear
/// time over one function, so this is what keeps compile time proportional to the source.
void outlineHugeFunctions(Module &module);

} // namespace mgs::ir
