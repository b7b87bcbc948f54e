// Whether code can run on any thread, in any order, and more than once.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

struct Sharing {
  /// Why it cannot even run twice: it prints, draws from the stream, or uses the heap.
  std::optional<std::string> obstacle;
  /// Why it must stay on the main thread, if that is all.
  std::optional<std::string> obstacleToThreads;
  Effects effects = Effects::None;
};

Sharing sharingOf(const Op &op);
Sharing sharingOf(const Block &code);

/// Whether a value is made only of literals, so that it can be a static object.
bool isConstantData(const Value *value);

} // namespace mgs::ir
