// The shape of a transformation, and the plan for running it.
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

/// How a strategy that selects one occurrence gets from one step to the next.
struct Stepping {
  enum class Kind : std::uint8_t {
    Afresh,      ///< Each step searches the whole collection, and builds another.
    Incremental, ///< A step changes the collection in place, and looks again only near the change.
    Counted,     ///< A step changes the counts of the distinct values of a set or bag.
  };

  /// Also set on the `iterate`, `until` or `fixpoint` that repeats the transformation.
  Kind kind = Kind::Afresh;
  /// The guards that have no effect, and see nothing but their own element.
  std::vector<RegionIndex> standaloneGuards = {};
  /// The right sides that neither print nor draw.
  std::vector<RegionIndex> repeatableReplacements = {};
};

/// What the planner chose for a `trans`. The default is the general search.
struct Plan {
  enum class Loop : std::uint8_t { Search, Stencil, Scan };

  Loop loop = Loop::Search;
  /// Whether the loop works on a vector of elements at a time.
  bool vectorised = false;
  /// Why a faster loop was not chosen.
  std::vector<std::string> obstacles = {};
  Stepping stepping = {};
};

} // namespace mgs::ir
