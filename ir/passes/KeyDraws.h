#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Makes each draw of a rule, or of the function given to `init` or `make_grid`, a hash of one key
/// for the application, the site of the draw and the position. Any lane or thread can then make it,
/// in any order, and again. Runs after fusion, so that each neighbour's draw is a site of its own.
void keyDraws(Module &module);

} // namespace mgs::ir
