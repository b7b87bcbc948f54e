// The shape of a transformation.
#pragma once

#include "frontend/Syntax.h"

#include <optional>
#include <string>
#include <vector>

namespace mgs::ir {

/// Indices into the parameters and the regions of a `trans` operation. Parameter 0 is `self`.
enum class ParameterIndex : unsigned {};
enum class RegionIndex : unsigned {};

struct Item {
  struct Repetition {
    bool longest;
    unsigned minCount;
    ParameterIndex run;
    /// Sees the whole run, whereas the item's `guard` sees each of its elements.
    RegionIndex runGuard;
  };

  /// An index into the topology's directions; absent for a comma.
  std::optional<unsigned> direction;
  ParameterIndex position, element;
  /// Includes the test of the element's pattern.
  RegionIndex guard;
  std::optional<Repetition> repetition = {};
};

struct Rule {
  std::vector<Item> items;
  /// Where the path starts.
  ParameterIndex start;
  RegionIndex rate;
  /// Gives a sequence, or, after `emit-replacements`, emits its elements.
  RegionIndex replacement;
  SourceLocation location;

  bool hasRepetition() const;
};

struct Rules {
  Strategy strategy;
  /// Under the parallel strategy, single elements that end the source's list are one last rule.
  std::vector<Rule> list;
  /// The use that chose the topology.
  SourceLocation chosenAt;
};

} // namespace mgs::ir
