#pragma once

#include "ir/IR.h"

#include <span>

namespace mgs::ir {

struct Pass {
  std::string_view name;
  std::string_view summary;
  void (*run)(Module &);
  /// Code generation depends on it, so it runs at -O0 too and cannot be switched off.
  bool isRequired = false;
};

/// What `--print-after` calls the IR before any pass.
inline constexpr std::string_view monomorphiseStage = "monomorphise";

/// Every pass, in the order in which they run.
std::span<const Pass> allPasses();

} // namespace mgs::ir
