#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// The module as text, for people and tests. Nothing reads it back.
std::string print(const Module &module);

/// For each transformation and instance, a line on its loop, and one on each obstacle to a better.
std::string printRemarks(const Module &module);

/// Each variant of each kernel.
std::string printKernels(const Module &module);

} // namespace mgs::ir
