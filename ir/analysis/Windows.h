// A window is what `around` sees of a lattice or a sequence.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

bool isWindow(const Value *value);

/// The offsets of a window in order, if they are known, and few enough to be written out.
std::optional<std::vector<Offset>> fewOffsetsOf(const Op &window);

} // namespace mgs::ir
