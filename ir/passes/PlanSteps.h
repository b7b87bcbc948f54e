// Plans for the strategies that select one occurrence at a time. Each applies to `gillespie`, and
// to an `iterate`, `until` or `fixpoint` whose step is one `asynchronous` or `stochastic`
// transformation. They run after `emit-replacements`, and record what stands in their way.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// On a set or bag, rules are tried on distinct values, and steps change their counts. On a bag
/// this serves a single step too, since a bag may be far too large to lay out.
void planCounted(Module &module);

/// On any other topology, steps change the collection in place, and only the occurrences near a
/// change are examined again.
void planIncremental(Module &module);

} // namespace mgs::ir
