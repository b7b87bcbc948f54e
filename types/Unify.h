#pragma once

#include "types/Type.h"

namespace mgs {

/// The innermost parts at which two terms cannot be made equal.
struct Conflict {
  enum class Kind : std::uint8_t {
    Different,
    /// One part is a variable that occurs in the other.
    Infinite,
  };
  Kind kind;
  const Type *actual, *expected;
};

/// Solves variables so that two terms of one sort become equal. Collections unify by topology and
/// by content. After a conflict, the variables solved so far stay solved.
std::optional<Conflict> unify(Type *actual, Type *expected);

} // namespace mgs
