// Shape analysis: how the length of a right side relates to that of its pattern.
#pragma once

#include "ir/IR.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace mgs::ir {

struct LengthVerdict {
  enum class Kind : std::uint8_t { Unknown, Agree, Differ };
  Kind kind;
  /// Each length, if it is always the same number.
  std::optional<std::int64_t> replaced = {}, matched = {};
};

/// Judges each `check_length` in the module, which it visits with the `trans` around it.
void judgeLengths(const Module &module,
                  llvm::function_ref<void(const Op &trans, Op &check, LengthVerdict)> visit);

} // namespace mgs::ir
