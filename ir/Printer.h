#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// The module as text, for people and tests. Nothing reads it back.
std::string print(const Module &module);

} // namespace mgs::ir
