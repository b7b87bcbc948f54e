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
/// On an array, for a rule that gives one value for each; and for folds that search.
void planVectors(Module &module);
/// For the same rules when they give a varying number of values, up to 16.
void planGrowth(Module &module);
/// For rules, and functions given to `init` and the like, that allocate, print and draw nothing.
void planThreads(Module &module);
/// For a set or bag whose rule only keeps or drops its element.
void planOrder(Module &module);

// Planes.cpp: kernels, on sequences and lattices.

/// For paths at fixed offsets that keep their length, where occurrences of one rule cannot overlap,
/// or probably do not.
void planPathStencils(Module &module);
/// For stencils, such paths, folds and `make_grid`, if they lower. A sequence must be in a loop.
void planPlanes(Module &module);
/// For an `iterate` or `fixpoint` whose step is one kernel.
void planIteration(Module &module);
void planSkipping(Module &module);
void planBlocking(Module &module);

// Widths.cpp: variants of those kernels.

void planNarrowLanes(Module &module);
/// For fields of up to 32 values, if the kernel has a circuit.
void planBitPlanes(Module &module);

// Paths.cpp: rules of several elements on sequences, lattices and graphs.

/// Rules that read a sequence from left to right write their output in one pass.
void planScans(Module &module);
/// For rules that keep their length and read only what they match, when the last keeps the rest.
void planInPlace(Module &module);
/// For such rules, when they could be vectorised and their paths have fixed offsets: pairs of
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

/// How a loop uses a region on vectors. Each asks more of the region than the one before.
enum class VectorUse : std::uint8_t {
  Once,           ///< For each element once, so a part of it may run lane by lane.
  Speculative,    ///< Again, or where the scalar loop would not have run it.
  WithoutRetreat, ///< And no scalar loop takes over where a check fails.
};

/// Why a region of `owner` cannot run on vectors of an array's elements, with one of each of the
/// `varying` values in each lane.
Obstacle obstacleToVectors(const Op &owner, const Block &region,
                           llvm::ArrayRef<const Value *> varying, VectorUse use);

/// Taking elements apart into vectors costs more for each field, and putting them together more
/// still.
bool hasFewFields(const Type &element, std::size_t maxFields);

/// Tells whether there is no obstacle to a choice, and otherwise notes it for `--remarks`.
bool clearOrNote(Op &trans, const std::string &choice, const Obstacle &obstacle);

} // namespace mgs::ir
