#pragma once

#include "codegen/loops/Loops.h"

namespace mgs::codegen {

/// Generates the search for the occurrences of a fixed-length rule in which a given item stands at
/// a given position: backwards from there to the start of the path, and then forwards.
class Nearby {
public:
  Nearby(const Application &application, const ir::Rule &rule);

  /// Visits at least each start from which the ordinary search could get the item past its guard
  /// at that position, or fail there. It evaluates nothing that has an effect.
  void forEachStart(std::size_t item, const Position &position,
                    llvm::function_ref<void(const Position &)> visit);

  /// Visits each such occurrence, with its items bound. Of the guards that can fail, it evaluates
  /// only what the ordinary search does.
  void forEachOccurrence(std::size_t item, const Position &position,
                         llvm::function_ref<void(FieldsRef indices)> visit);

private:
  enum class Way : std::uint8_t { Forwards, Backwards };

  bool isStandalone(const ir::Item &item) const;
  Value *evaluateGuard(const ir::Item &item) const;
  /// Visits the positions that the link into `item` joins to `from`, and that are not on the path.
  void follow(const ir::Item &item, const Position &from, Way way,
              llvm::function_ref<void(const Position &)> visit);
  void extend(const Position &last, Code::Action found);

  const Application &application;
  Emitter &e;
  Space &space;
  const ir::Rule &rule;
  /// The part of the path that is known, in its order.
  std::deque<Value *> path;
};

} // namespace mgs::codegen
