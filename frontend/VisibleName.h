#pragma once

#include "frontend/Syntax.h"

namespace mgs {

/// Something that the next phrase could name.
struct VisibleName {
  enum class Kind : std::uint8_t { Value, PositionOperator, Constructor, Field, Type, Topology };

  std::string text;
  Kind kind;
  /// Of a value.
  const Binding *binding = nullptr;
  /// Of a constructor, a field or a declared type; `member` applies to the first two.
  const DataDecl *data = nullptr;
  unsigned member = 0;
};

} // namespace mgs
