// The planner's choices. Each looks at every transformation, and either improves its `Plan` or
// notes what stands in the way. They run after `emit-replacements`.
#pragma once

#include "ir/IR.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace mgs::ir {

// Stencils.cpp: transformations whose only rule takes one element.

/// Every position matches, so nothing records what is free. On a sequence or lattice the interior,
/// where every neighbour exists, is split from the rim.
void planStencils(Module &module);
/// For plain values and a rule without loops or calls that gives one value for each; and for folds
/// that search with such a test.
void planVectors(Module &module);
/// For the same rules when they give a varying number of values, up to 16.
void planGrowth(Module &module);
/// For an `iterate` or `fixpoint` of one local rule over plain values on a sequence or lattice.
void planIteration(Module &module);
/// For such a rule over bool, an enumeration or a few ints, if it cannot fail.
void planBitPlanes(Module &module);
void planSkipping(Module &module);
void planBlocking(Module &module);
/// For rules, and functions given to `init` and the like, that allocate, print and draw nothing.
void planThreads(Module &module);
/// For a set or bag whose rule only keeps or drops its element.
void planOrder(Module &module);

// Paths.cpp: rules of several elements on sequences, lattices and graphs.

/// Rules that read a sequence from left to right write their output in one pass.
void planScans(Module &module);
/// For rules that keep their length and read only what they match, when the last keeps the rest.
void planInPlace(Module &module);
/// For such rules, when they could be vectorised and their paths have fixed offsets: a lone pair of
/// neighbours in a row, or paths whose items all lie in different rows.
void planMasks(Module &module);
/// For an element, a shortest repetition and an element, whose guards do not read the run.
void planBreadthFirst(Module &module);

// Joins.cpp: rules on sets and bags.

/// For a guard that compares the leading part of its element with something that is already known.
void planJoins(Module &module);
/// For any other guard that could be vectorised.
void planSifting(Module &module);

// Bulk.cpp

/// For rules on a bag that have no repetition, do not use `self`, and neither print nor draw; and
/// for folds over one that search, or that add something to an int. Under `random`, for guards
/// that do not use `self`, print or draw.
void planBulk(Module &module);

// Steps.cpp: `gillespie`, and an `iterate`, `until` or `fixpoint` whose step is one `asynchronous`
// or `stochastic` transformation.

/// On a set or bag, rules are tried on distinct values, and steps change their counts. On a bag
/// this serves a single step too, since a bag may be far too large to lay out.
void planCounted(Module &module);
/// On any other topology, steps change the collection in place, and only the occurrences near a
/// change are examined again.
void planIncremental(Module &module);

// Planner.cpp: what the choices share.

using Obstacle = std::optional<std::string>;

/// Visits each `trans` that has the parallel strategy.
void forEachParallelTrans(Module &module, llvm::function_ref<void(Op &)> visit);

/// Tells whether there is no obstacle to a choice, and otherwise notes it for `--remarks`.
bool clearOrNote(Op &trans, const std::string &choice, const Obstacle &obstacle);

} // namespace mgs::ir
