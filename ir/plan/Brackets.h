#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Adds to a `trans` on a set or bag the regions that tell which candidates lie before and past
/// those that can pass the item's guard, as far as the guard shows that. Needs `inferEffects`.
Lookup bracketCandidates(Module &module, Op &trans, const Item &item);

} // namespace mgs::ir
