#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Moves each read of a tuple's item or a record's field up to where the whole is defined. The
/// whole then dies early, so in `{ s with seen = x :: s.seen; n = s.n + 1 }` the set is unique.
/// A boxed tuple has too many items to keep at hand, so its reads move only to before its update.
void readEarly(Block &body);

} // namespace mgs::ir
