#pragma once

#include "codegen/topology/Space.h"

namespace mgs::codegen {

/// The queue of a breadth-first search. Each entry is the end of a path from entry 0.
class Frontier {
public:
  /// Entries are 32 bits wide, and a position may have two.
  static constexpr std::int64_t maxPositions = INT32_MAX;

  /// With `twice`, a position is entered for each of two paths that begin with different steps.
  Frontier(Space &space, bool twice);

  /// Forgets the last search, in time proportional to it.
  void restart(Value *position) const;
  Value *size() const { return *tail; }
  Value *positionOf(Value *entry) const;

  /// Whether a path that extends the one to `parent` has nothing to gain from the position.
  Value *isStale(Value *parent, Value *position) const;
  void add(Value *parent, Value *position) const;
  /// Entries are expanded in order. The children of this one began at `firstChild`.
  void close(Value *entry, Value *firstChild) const;

  /// Visits the positions of the path to the entry in hand, last first, and not entry 0.
  void walkBack(Value *entry, Value *firstChild, llvm::function_ref<void(Value *)> visit) const;

  void free() const;

private:
  Value *labelFor(Value *parent, Value *position) const;

  Code &c;
  Scratch positions;
  /// Parents are found by counting children backwards, which takes a byte where a link takes four.
  Scratch childCounts;
  /// For each position: zero, the label of its only entry, or -1 if it can have no more.
  Scratch seen;
  /// For each entry, one more than the first position of its path.
  std::optional<Scratch> labels;
  Variable tail;
};

} // namespace mgs::codegen
