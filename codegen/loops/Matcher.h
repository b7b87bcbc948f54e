#pragma once

#include "codegen/loops/Frontier.h"
#include "codegen/loops/Loops.h"

namespace mgs::codegen {

/// Generates the depth-first search for the occurrences of a rule, on any topology.
class Matcher {
public:
  /// `taken` has a mark for each position, which is zero while it is free. Without it every
  /// position is free, and a repetition must never be able to turn back on itself.
  Matcher(const Application &application, const Scratch *taken);

  /// Visits, in the specified order, each occurrence that starts at a free position and uses only
  /// free ones. The code that `visit` emits may jump away; otherwise the search goes on.
  void forEachOccurrence(const ir::Rule &sought, const Position &from, Code::Action visit);

  // For the occurrence that has been found.
  Path path() const;
  void mark(std::uint64_t value) const;
  void emitReplacement(Sink sink) const;
  /// Marks its positions as taken, and gives its replacement to `replacer`.
  void select(Replacer &replacer) const;
  /// Evaluates a guard or the rate.
  Value *evaluate(ir::RegionIndex index) const;
  /// The length of each of its runs.
  Fields runLengths() const;

  /// Visits an occurrence that was found earlier, without running its guards again.
  void revisit(const ir::Rule &earlier, Value *savedPath, FieldsRef savedRunLengths,
               Code::Action visit);

  /// If set, gives the candidate to try as the `number`-th of `count` at a step of the path.
  llvm::function_ref<Value *(Value *step, Value *number, Value *count)> candidateOrder;

  /// Frees the working memory.
  void finish() const;

private:
  /// What has been matched before an item.
  struct Prefix {
    Value *length;
    /// The last position, or the start while the path is empty.
    Position last;
  };
  struct Run {
    const ir::Value *parameter;
    Value *begin, *end;
  };

  void matchFrom(std::size_t item, const Prefix &prefix);
  void matchElement(std::size_t item, const Prefix &prefix);

  void matchForcedRun(std::size_t item, const Prefix &prefix);
  void matchBranchingRun(std::size_t item, const Prefix &prefix);
  void enumerateRuns(std::size_t item, const Prefix &prefix, Value *end, const Variable &deepest,
                     Value *mayAccept);
  void acceptRun(std::size_t item, const Prefix &prefix, Value *end);

  // Join.cpp
  void matchJoined(std::size_t index, llvm::function_ref<void(Value *)> tryCandidate);

  // BreadthFirst.cpp
  void matchBreadthFirst(const Prefix &prefix);
  Value *searchBreadthFirst(const Prefix &prefix, Value *only, const Variable &goal, Label none);
  Value *isEarlierRun(const Prefix &prefix, Value *length);

  Prefix prefixOf(Value *length) const;
  Value *candidateCount(const ir::Item &item, const Prefix &prefix) const;
  // Each of these jumps to `reject` if the candidate will not do.
  /// Finds a candidate, if it exists.
  Position locate(const ir::Item &item, const Prefix &prefix, Value *number, Label reject);
  /// Tests that it is free and passes the item's guard.
  void examine(const ir::Item &item, const Position &position, Label reject);
  Position admit(const ir::Item &item, const Prefix &prefix, Value *number, Label reject);

  void push(Value *step, Value *index) const;
  void pop(Value *step) const;
  void withRuns(const ir::Block &region, Code::Action action) const;

  const Application &application;
  Emitter &e;
  Space &space;
  const Scratch *taken;
  /// For rules with a repetition: the path, and the next candidate at each of its steps.
  std::optional<Scratch> longPath, cursors;
  /// Where a lookup for the n-th item of a rule last ended.
  std::map<std::size_t, Variable> hints;
  std::map<ir::RegionIndex, Frontier> frontiers;

  const ir::Rule *rule = nullptr;
  std::optional<Position> start;
  Code::Action found;
  Value *indices = nullptr;
  Value *matchedLength = nullptr;
  std::vector<Run> runs;
};

} // namespace mgs::codegen
