#pragma once

#include "codegen/loops/Loops.h"
#include "codegen/strategies/Course.h"

namespace mgs::codegen {

/// A collection that steps change in place.
class Store {
public:
  Store() = default;
  Store(const Store &) = delete;
  Store &operator=(const Store &) = delete;
  virtual ~Store() = default;

  /// The positions as they are now. It serves until `hasOutgrown` it.
  virtual std::unique_ptr<Space> newSpace() = 0;
  virtual Value *hasOutgrown(const Space &space) = 0;
  /// Whether a position holds an element.
  virtual Value *isOccupied(Value *index) = 0;

  /// Replaces the occurrence whose items are bound. Gives how many positions that has changed.
  virtual Value *replace(const ir::Rule &rule) = 0;
  virtual Value *changedPosition(Value *number) = 0;

  /// The collection, as far as the predicate of `until` has been planned to need it.
  virtual View lend() = 0;
  virtual View finish() = 0;
};

/// Consumes the initial collection.
std::unique_ptr<Store> newStore(const Course &course);

} // namespace mgs::codegen
