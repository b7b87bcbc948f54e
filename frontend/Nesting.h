#pragma once

#include "frontend/Diagnostics.h"
#include "frontend/Program.h"

namespace mgs {

inline constexpr DiagnosticKind NestedTooDeeply{
    Severity::Error, "nested-too-deeply", "this is nested more than {} levels deep, the limit"};

/// Counts one level of a recursive walk for as long as it lives.
class NestingLevel {
public:
  explicit NestingLevel(unsigned &depth) : depth(++depth) {}
  NestingLevel(const NestingLevel &) = delete;
  NestingLevel &operator=(const NestingLevel &) = delete;
  ~NestingLevel() { --depth; }

  bool isTooDeep() const { return depth > maxNesting; }

private:
  unsigned &depth;
};

} // namespace mgs
