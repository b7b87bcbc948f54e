// What the planner chose for a `trans` or another loop. The default is the general search.
#pragma once

#include "ir/Rules.h"

#include <map>
#include <memory>
#include <set>
#include <variant>

namespace mgs::ir {

struct KernelPlan;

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

/// The language's definition, step by step; for a fold or `generate`, the plain loop.
struct SearchLoop {
  /// The occurrences are overwritten, and the other elements never touched.
  bool inPlace = false;
  /// A search for candidates jumps over those that are taken.
  bool skipsTaken = false;
  /// Under `random`, once nothing starts at an element of a bag, its copies are not tried.
  bool skipsCopies = false;

  // For items, each known by its guard.
  std::map<RegionIndex, Lookup> lookups = {};
  /// Candidates are sifted a vector at a time.
  std::set<RegionIndex> sifted = {};
  /// Rules, each known by its first guard, that are tried at a vector of starts along a row.
  std::set<RegionIndex> rowwise = {};
  /// Repetitions that are matched by breadth-first search.
  std::set<RegionIndex> breadthFirst = {};
  /// A guard of theirs may never end, so each must run no sooner than the general search runs it.
  bool guardsLoop = false;
};

/// One pass over an array, for rules of one element, for `generate`, or for a fold that searches.
struct SweepLoop {
  bool vectorised = false;
  /// A rule that changes the length counts its values first, and writes them without branches.
  bool sizedOnce = false;
  bool threaded = false;
  /// The values for a set or bag come in order, and need no sorting.
  bool keepsOrder = false;
};

/// One pass from left to right, for paths in a sequence.
struct ScanLoop {
  bool inPlace = false;
};

/// Pairs of neighbours in a row are chosen on masks, and overwritten.
struct PairsLoop {};

struct Plan {
  std::variant<SearchLoop, SweepLoop, ScanLoop, PairsLoop> loop = SearchLoop();

  template <class Loop> bool is() const { return std::holds_alternative<Loop>(loop); }
  template <class Loop> Loop &as() { return std::get<Loop>(loop); }
  /// The choices of that loop; under any other, none of them is made.
  template <class Loop> const Loop &choicesOf() const {
    static const Loop none;
    return is<Loop>() ? std::get<Loop>(loop) : none;
  }
  bool isInPlace() const {
    return is<PairsLoop>() || choicesOf<SearchLoop>().inPlace || choicesOf<ScanLoop>().inPlace;
  }
  /// Whether the regions may run on worker threads.
  bool mayUseWorkers() const { return choicesOf<SweepLoop>().threaded || kernels; }

  /// Each cell can work out which part it plays in the paths, so they may become a kernel.
  bool pathsAreStencil = false;
  /// If there are any, the loop above serves only small collections and steps that fail.
  std::shared_ptr<KernelPlan> kernels = {};

  /// A bag of few distinct values is rewritten, or folded, by their counts.
  bool inBulk = false;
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
