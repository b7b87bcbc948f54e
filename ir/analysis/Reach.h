// How far from an occurrence its expressions look.
#pragma once

#include "ir/IR.h"

#include <set>

namespace mgs::ir {

/// What some regions of a transformation ask of `self`.
struct Reach {
  /// The directions in which they read or test a neighbour.
  std::set<unsigned> directions;
  /// Whether they read the adjacent vertices of a graph.
  bool readsAdjacent = false;
  /// Whether they ask for a coordinate or the size, which change with the length of a sequence.
  bool measures = false;
  /// Whether they use `self` as a value.
  bool readsEverything = false;
};

Reach reachOf(const Op &trans, llvm::ArrayRef<const Block *> regions);

/// The guards and rates of the rules before the last, which decide what is selected.
std::vector<const Block *> conditionsOf(const Op &trans);

/// The right sides of the rules before the last.
std::vector<const Block *> replacementsOf(const Op &trans);

/// Whether the region needs more of a collection than its size.
bool readsElementsOf(const Block &region, const Value *collection);

} // namespace mgs::ir
