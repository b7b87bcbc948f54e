#pragma once

#include "ir/kernel/Kernel.h"

namespace mgs::ir {

/// Whether bit planes can hold a field of this range.
bool fitsBitPlanes(kernel::Range range);

/// Gives the kernel a circuit, or says why it has none.
std::optional<std::string> synthesise(kernel::Kernel &kernel);

} // namespace mgs::ir
