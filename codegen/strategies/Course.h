#pragma once

#include "codegen/Emitter.h"
#include "codegen/Progress.h"
#include "runtime/StrategyAbi.h"

namespace mgs::codegen {

/// The steps to be taken: one, those of `gillespie`, or those of `iterate`, `until` or `fixpoint`.
class Course {
public:
  Course(Emitter &emitter, const ir::Op &op);

  Emitter &e;
  /// The transformation, or the iteration around it.
  const ir::Op &op;
  const ir::Op &trans;
  /// The rules before the last.
  const llvm::ArrayRef<ir::Rule> rules;
  const View initial;
  /// A `Clock` under `gillespie`, and otherwise null.
  Value *const clock;
  const Watch watch;

  bool is(Strategy strategy) const { return trans.rules->strategy == strategy; }
  std::size_t longestPattern() const;
  std::int64_t numberOf(const ir::Rule &rule) const { return &rule - rules.data(); }
  /// Visits the rule of that number, if there is one.
  void withRule(Value *number, llvm::function_ref<void(const ir::Rule &)> visit) const;
  /// Evaluates a guard or rate.
  Value *evaluate(ir::RegionIndex region) const { return e.emit(trans.region(region)).front(); }
  /// Evaluates the predicate of `until`, which borrows the collection.
  Value *isReached(View state) const;
};

// The three ways to take steps. Each consumes the initial collection.
View emitAfresh(const Course &course);
View emitIncremental(const Course &course);
View emitCounted(const Course &course);

} // namespace mgs::codegen
