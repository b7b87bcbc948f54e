#pragma once

#include "codegen/Emitter.h"
#include "codegen/topology/Space.h"

namespace mgs::codegen {

/// One application of a transformation to a collection, which it borrows or, in place, overwrites.
class Application {
public:
  Application(Emitter &emitter, const ir::Op &trans, View self);
  Application(Emitter &emitter, const ir::Op &trans, std::unique_ptr<Space> self);
  Application(const Application &) = delete;
  Application &operator=(const Application &) = delete;
  ~Application();

  Emitter &e;
  const ir::Op &trans;
  const std::vector<ir::Rule> &rules;
  const std::unique_ptr<Space> space;
  /// In place, a flag to be set once an element gets a different value; or null.
  const Variable *changed = nullptr;

  /// Visits each position for one rule, then for the next.
  void forEachStart(llvm::ArrayRef<ir::Rule> some,
                    llvm::function_ref<void(const ir::Rule &, const Position &)> visit) const;

  /// Makes an item stand for the element at a position.
  void bindItem(const ir::Item &item, const Position &position) const;
  /// Makes the last rule stand for the element at a position, and emits its right side.
  void replaceLeftOver(const Position &position, Sink sink) const;
  /// The same, for every position that is not taken.
  void replaceAllFree(const Scratch &taken, Replacer &replacer) const;
  std::unique_ptr<Replacer> newReplacer() const;
  /// Sets `changed`, if `differs` gives true. That is not asked once it is set.
  void noteChange(llvm::function_ref<Value *()> differs) const;
  /// An output for replacements that come in order, with room for all of them if that is modest.
  Appender newAppender() const;
};

} // namespace mgs::codegen
