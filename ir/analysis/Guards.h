// What a guard says about the element that it guards.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// A condition that must have a given value for a guard to hold.
struct Conjunct {
  Value *condition;
  bool value;
  /// How many of the conjunction's operations run before it is known.
  std::size_t opsBefore;
};

struct Conjunction {
  std::vector<Op *> ops;
  std::vector<Conjunct> conjuncts;
};

/// The conditions of a chain of `&&`, up to the first operation that has an effect. So a candidate
/// that fails one of them can be passed over without running the guard.
Conjunction conjunctionOf(const Module &module, const Block &guard);

/// One step from a value to a part of it.
using Selector = std::pair<Opcode, std::int64_t>;

/// The projections, payloads and tags that lead from `whole` to `part`, if nothing else does.
std::optional<std::vector<Selector>> pathTo(const Value *part, const Value *whole);

} // namespace mgs::ir
