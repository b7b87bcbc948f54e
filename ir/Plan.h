// What the planner chose for a `trans` or another loop. The default is the general search.
#pragma once

#include "ir/Rules.h"

#include <map>
#include <memory>
#include <set>

namespace mgs::ir {

struct Circuit;

/// The candidates in a set or bag that can pass a guard lie together, since both are in order.
/// Each region tests the item's element.
struct Lookup {
  /// Holds for the elements before them.
  std::optional<RegionIndex> isBefore;
  /// Holds up to the last of them.
  std::optional<RegionIndex> isNotPast;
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

struct Plan {
  enum class Loop : std::uint8_t { Search, Stencil, Scan, Pairs };

  Loop loop = Loop::Search;
  /// A stencil, or a fold that searches, runs a vector of elements at a time.
  bool vectorised = false;
  /// A stencil that changes the length counts its values first, and writes them without branches.
  bool sizedOnce = false;
  bool threaded = false;
  /// The occurrences are overwritten, and the other elements never touched.
  bool inPlace = false;
  /// The values for a set or bag come in order, and need no sorting.
  bool keepsOrder = false;

  // For a stencil that is all that an `iterate` or `fixpoint` does.
  /// The runtime schedules the steps, over two arrays.
  bool iterated = false;
  bool skipsUnchanged = false;
  bool blocksSteps = false;
  std::shared_ptr<const Circuit> circuit = {};

  // For the items of a search, each known by its guard.
  std::map<RegionIndex, Lookup> lookups = {};
  /// A search for candidates jumps over those that are taken.
  bool skipsTaken = false;
  /// Candidates are sifted a vector at a time.
  std::set<RegionIndex> sifted = {};
  /// Rules, each known by its first guard, that are tried at a vector of starts along a row.
  std::set<RegionIndex> rowwise = {};
  /// Repetitions that are matched by breadth-first search.
  std::set<RegionIndex> breadthFirst = {};
  /// A guard of theirs may never end, so each must run no sooner than the general search runs it.
  bool guardsLoop = false;

  /// A bag of few distinct values is rewritten, or folded, by their counts.
  bool inBulk = false;
  /// Under `random`, once nothing starts at an element of a bag, its copies are not tried.
  bool skipsCopies = false;
  Stepping stepping = {};

  /// How an iteration or a `gillespie` lets its progress be seen; see `planProgress`.
  enum class Progress : std::uint8_t { Hidden, EachStep, InStrips };
  Progress progress = Progress::Hidden;

  /// What passes did to the rules themselves, and why a faster loop was not chosen.
  std::vector<std::string> notes = {};
};

/// The plan in words.
std::string describe(const Plan &plan);

} // namespace mgs::ir
