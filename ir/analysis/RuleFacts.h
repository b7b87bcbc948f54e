// What the planner and the matching loops need to know about rules.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

bool alwaysFails(const Block &block);

/// How many values a right side emits, unless it fails.
struct EmitCount {
  std::size_t least = 0;
  /// Absent when a loop emits.
  std::optional<std::size_t> most = 0;

  bool isExactly(std::size_t count) const { return least == count && most == count; }
};

EmitCount countEmits(const Block &replacement);

/// Whether the right side emits `count` values unless it fails, and it is known at each `emit` how
/// many have come before. A proved length says less, since it may rest on a branch being dead.
bool emitsInStep(const Block &replacement, std::size_t count);

/// The regions of a rule: its guards, its rate and its right side.
std::vector<const Block *> regionsOf(const Op &trans, const Rule &rule);

/// The parameters that stand for the elements of a rule's items.
llvm::SmallVector<const Value *> elementsOf(const Op &trans, const Rule &rule);

/// The guards and rates of the rules before the last, which decide what is selected.
std::vector<const Block *> conditionsOf(const Op &trans);

/// The right sides of the rules before the last.
std::vector<const Block *> replacementsOf(const Op &trans);

/// Whether the region needs more of a collection than its size.
bool readsElementsOf(const Block &region, const Value *collection);

/// A neighbourhood of up to this many directions is always worth writing out.
inline constexpr std::size_t fewDirections = 26;

/// How a rule looks at the collection besides the elements that it matches.
struct Footprint {
  /// The offsets at which it reads or tests a neighbour.
  std::vector<Offset> offsets;
  /// Whether it reads an element that it has not matched.
  bool readsNeighbors = false;
  /// Whether it asks anything about a position.
  bool usesPosition = false;
  /// Whether it asks for a coordinate or the size, which change with the length of a sequence.
  bool measures = false;
  bool asksCoordinate = false;
  /// Whether it may read elements anywhere, because `self` is used as a value.
  bool readsEverything = false;

  bool isEmpty() const { return !usesPosition && !readsEverything; }
  /// The greatest distance that it reaches along an axis, in the direction of `sign`.
  std::int64_t reach(std::size_t axis, std::int64_t sign) const;
};

Footprint footprintOf(const Op &trans, llvm::ArrayRef<const Block *> regions);
inline Footprint footprintOf(const Op &trans, const Rule &rule) {
  return footprintOf(trans, regionsOf(trans, rule));
}

/// Whether the last rule gives back each element as it is.
bool keepsTheRest(const Op &trans);

/// Whether each rule gives as many values as it takes.
bool keepsLength(const Op &trans);

/// Whether the only rule takes one element, as in `map`, `filter` and cellular automata.
bool isElementwise(const Op &trans);
/// Whether `op` takes each element alone and keeps their order, and has not yet been made to emit.
bool isMap(const Op &op);

// The parts of such a transformation.
inline const Rule &ruleOf(const Op &trans) { return trans.rules->list.front(); }
inline const Block &replacementOf(const Op &trans) {
  return trans.region(ruleOf(trans).replacement);
}
inline Value *elementOf(const Op &trans) {
  return trans.parameter(ruleOf(trans).items.front().element);
}

/// The `trans` that is all that an `iterate`, `fixpoint` or `until` does at each step, or null.
Op *loneStepOf(const Op &iteration);

/// The offset from one item of a rule to the next, where there is only one candidate.
std::optional<Offset> forcedStep(const Topology &topology, const Item &item);

/// The offset of each item of a rule from its start, if they are all fixed.
std::optional<std::vector<Offset>> offsetsOf(const Topology &topology, const Rule &rule);

/// Whether a loop was planned for the very code that the operation has.
bool isPlanned(const Op &op);

} // namespace mgs::ir
