#pragma once

#include "codegen/strategies/Stores.h"

namespace mgs::codegen {

/// What is remembered from step to step about where rules match, and the choice made from it.
class Selector {
public:
  Selector() = default;
  Selector(const Selector &) = delete;
  Selector &operator=(const Selector &) = delete;
  virtual ~Selector() = default;

  /// Forgets the occurrences that include a position, which may now be empty.
  virtual void withdraw(Value *index) = 0;
  /// Takes in the occurrences of a rule in which that item stands at that position.
  virtual void add(const ir::Rule &rule, std::size_t item, const Position &position) = 0;
  /// Visits the rule of the selected occurrence, if there is one, with its items bound.
  virtual void select(llvm::function_ref<void(const ir::Rule &)> fire) = 0;
  virtual void finish() = 0;
};

/// It knows of no occurrence yet.
std::unique_ptr<Selector> newSelector(const Course &course, const Application &application,
                                      Store &store);

} // namespace mgs::codegen
