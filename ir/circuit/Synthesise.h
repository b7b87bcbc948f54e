#pragma once

#include "ir/IR.h"
#include "ir/circuit/Circuit.h"

namespace mgs::ir {

/// Turns a stencil over bool, an enumeration or int into a circuit, and adds the region of its
/// settings to `trans`; or says why not. For int, it finds the fewest states from 0 that the rule
/// provably never leaves. Whether the cells start among them is checked at run time.
std::variant<Circuit, std::string> synthesise(Module &module, Op &trans);

} // namespace mgs::ir
