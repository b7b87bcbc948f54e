#pragma once

#include "ir/Builder.h"

namespace mgs::ir {

/// Appends a fold over a window that does not build it: a loop for each axis, with the same bounds
/// at every position.
Value *foldWindowInLoops(Builder &builder, Value *initial, const Op &window, Builder::Step step,
                         bool stopsAtTrue);

/// Appends the formula for the size of a window.
Value *measureWindow(Builder &builder, const Op &window);

} // namespace mgs::ir
