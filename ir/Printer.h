#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// The module as text, for people and tests. Nothing reads it back.
std::string print(const Module &module);

/// The loop that a plan stands for, in words.
std::string describe(const Plan &plan);

} // namespace mgs::ir
