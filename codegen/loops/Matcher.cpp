// Each item of a pattern becomes a loop over its candidates, with the rest of the pattern nested
// inside, so backtracking is just falling out of a loop.
//
// A pattern of fixed length keeps its path on the stack and tells its positions apart by comparing
// them. One with a repetition keeps its path in memory, and marks positions as taken while they are
// on it. Runs of one length are tried before the next length, by iterative deepening.
#include "codegen/loops/Matcher.h"

#include "ir/Walk.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {

namespace {

/// Whether it is worth writing the rule out once for each candidate of its second element.
bool isSmallPair(const ir::Op &trans, const ir::Rule &rule) {
  constexpr std::size_t maxOps = 40;
  std::size_t size = 0;
  for (const ir::Block *region : regionsOf(trans, rule))
    size += sizeOf(*region);
  return trans.plan.isInPlace() && rule.items.size() == 2 && !rule.hasRepetition() &&
         size <= maxOps;
}

} // namespace

Matcher::Matcher(const Application &application, const Scratch *taken)
    : application(application), e(application.e), space(*application.space), taken(taken) {
  auto anyRule = [&](auto predicate) { return llvm::any_of(application.rules, predicate); };
  if (anyRule([](const ir::Rule &one) { return one.hasRepetition() || one.items.size() > 1; }))
    space.prepareCandidates();
  if (anyRule(std::mem_fn(&ir::Rule::hasRepetition))) {
    longPath.emplace(e, space.size, e.getInt64Ty());
    cursors.emplace(e, e.add(space.size, 1), e.getInt64Ty());
  }
  const ir::Plan &plan = application.trans.plan;
  for (const ir::Rule &one : application.rules)
    for (auto [index, item] : llvm::enumerate(one.items))
      if (plan.choicesOf<ir::SearchLoop>().lookups.contains(item.guard))
        hints.try_emplace(index, e, e.integer(0));
  for (const ir::Rule &one : application.rules)
    if (one.hasRepetition() && one.items.size() > 1 &&
        plan.choicesOf<ir::SearchLoop>().breadthFirst.contains(one.items[1].guard))
      frontiers.try_emplace(one.items[1].guard, space,
                            one.items[1].repetition->minCount > 0 && !one.items[2].direction);
}

void Matcher::finish() const {
  if (longPath) {
    longPath->free();
    cursors->free();
  }
  for (const auto &[guard, frontier] : frontiers)
    frontier.free();
}

void Matcher::forEachOccurrence(const ir::Rule &sought, const Position &from, Code::Action visit) {
  rule = &sought;
  start = from;
  found = visit;
  indices = rule->hasRepetition() ? longPath->address(e.integer(0))
                                  : e.stackBytes(8 * rule->items.size());
  e.bind(application.trans.parameter(rule->start), from.fields());
  matchFrom(0, {e.integer(0), from});
}

void Matcher::matchFrom(std::size_t item, const Prefix &prefix) {
  if (item == rule->items.size()) {
    matchedLength = prefix.length;
    e.when(e.CreateIsNotNull(prefix.length), found);
  } else if (!rule->items[item].repetition) {
    matchElement(item, prefix);
  } else if (forcedStep(space.topology, rule->items[item])) {
    matchForcedRun(item, prefix);
  } else if (frontiers.contains(rule->items[item].guard)) {
    matchBreadthFirst(prefix);
  } else {
    matchBranchingRun(item, prefix);
  }
}

Matcher::Prefix Matcher::prefixOf(Value *length) const {
  Fields last = e.choose(
      e.isZero(length), [&] { return Fields{start->index}; },
      [&] { return Fields{Path{length, indices}.at(e, e.add(length, -1))}; });
  return {length, space.positionAt(last.front())};
}

Value *Matcher::candidateCount(const ir::Item &item, const Prefix &prefix) const {
  if (item.direction)
    return e.integer(1);
  return e
      .choose(
          e.isZero(prefix.length), [&] { return Fields{e.integer(1)}; },
          [&] { return Fields{space.candidateCount(prefix.last)}; })
      .front();
}

Position Matcher::locate(const ir::Item &item, const Prefix &prefix, Value *number, Label reject) {
  return Position(e.choose(
      e.isZero(prefix.length), [&] { return start->fields(); },
      [&] {
        if (candidateOrder && !item.direction && space.topology.comma.size() != 1)
          number = candidateOrder(prefix.length, number, space.candidateCount(prefix.last));
        Step step = item.direction ? space.step(prefix.last, *forcedStep(space.topology, item))
                                   : space.candidate(prefix.last, number);
        e.jumpUnless(step.exists, reject);
        return step.position.fields();
      }));
}

Position Matcher::admit(const ir::Item &item, const Prefix &prefix, Value *number, Label reject) {
  Position position = locate(item, prefix, number, reject);
  examine(item, position, reject);
  return position;
}

void Matcher::examine(const ir::Item &item, const Position &position, Label reject) {
  if (taken && position.index != start->index)
    e.jumpUnless(e.isZero(taken->get(position.index)), reject);
  const Path earlier{e.integer(&item - rule->items.data()), indices};
  if (!rule->hasRepetition())
    e.unrolled(earlier.length, [&](Value *step) {
      e.jumpIf(e.CreateICmpEQ(position.index, earlier.at(e, step)), reject);
    });
  application.bindItem(item, position);
  e.jumpUnless(evaluate(item.guard), reject);
}

void Matcher::push(Value *step, Value *index) const {
  e.store(index, e.element(indices, step, 8), Memory::Scratch);
  if (taken && rule->hasRepetition())
    taken->set(index, 1);
}

void Matcher::pop(Value *step) const {
  if (taken && rule->hasRepetition())
    taken->set(longPath->get(step), std::uint64_t{0});
}

void Matcher::matchElement(std::size_t item, const Prefix &prefix) {
  auto tryCandidate = [&](Value *number) {
    e.escapable([&](Label reject) {
      Position position = admit(rule->items[item], prefix, number, reject);
      push(prefix.length, position.index);
      matchFrom(item + 1, {e.add(prefix.length, 1), position});
      pop(prefix.length);
    });
  };
  Value *count = candidateCount(rule->items[item], prefix);
  if (count == e.integer(1))
    tryCandidate(e.integer(0));
  else if (space.topology.isComplete() && !rule->hasRepetition())
    matchJoined(item, tryCandidate);
  else if (isSmallPair(application.trans, *rule))
    e.unrolled(count, tryCandidate);
  else
    e.forRange(count, tryCandidate);
}

void Matcher::acceptRun(std::size_t item, const Prefix &prefix, Value *end) {
  const ir::Item::Repetition &repetition = *rule->items[item].repetition;
  runs.push_back({application.trans.parameter(repetition.run), prefix.length, end});
  e.when(evaluate(repetition.runGuard), [&] { matchFrom(item + 1, prefixOf(end)); });
  runs.pop_back();
}

/// With one candidate at each step, a run one longer or shorter is had in constant time.
void Matcher::matchForcedRun(std::size_t item, const Prefix &prefix) {
  const ir::Item &repeated = rule->items[item];
  Value *shortest = e.add(prefix.length, repeated.repetition->minCount);
  Variable end(e, prefix.length);
  auto extend = [&](Label stuck) {
    push(*end, admit(repeated, prefixOf(*end), e.integer(0), stuck).index);
    end.increment();
  };
  auto accept = [&] {
    e.when(e.CreateICmpSGE(*end, shortest), [&] { acceptRun(item, prefix, *end); });
  };

  bool longest = repeated.repetition->longest;
  e.loop([&](Label stuck) {
    if (!longest)
      accept();
    extend(stuck);
  });
  e.loop([&](Label done) {
    if (longest)
      accept();
    e.jumpIf(e.CreateICmpEQ(*end, prefix.length), done);
    end.increment(-1);
    pop(*end);
  });
}

void Matcher::matchBranchingRun(std::size_t item, const Prefix &prefix) {
  const ir::Item::Repetition &repetition = *rule->items[item].repetition;
  Value *shortest = e.add(prefix.length, repetition.minCount);
  // For `longest`, the first round looks for a run of every position, and learns how far one goes.
  Variable end(e, repetition.longest ? space.size : shortest);
  e.loop([&](Label done) {
    Value *wanted = *end;
    Variable deepest(e, prefix.length);
    enumerateRuns(item, prefix, wanted, deepest, e.CreateICmpSGE(wanted, shortest));
    if (repetition.longest) {
      end.set(e.min(*deepest, e.add(wanted, -1)));
      e.jumpIf(e.CreateICmpSLT(*end, shortest), done);
    } else {
      e.jumpIf(e.CreateICmpSLT(*deepest, wanted), done);
      end.increment();
    }
  });
}

/// Tries each run that brings the path to the length `end`.
void Matcher::enumerateRuns(std::size_t item, const Prefix &prefix, Value *end,
                            const Variable &deepest, Value *mayAccept) {
  const ir::Item &repeated = rule->items[item];
  Variable length(e, prefix.length);
  cursors->set(prefix.length, std::uint64_t{0});
  e.loop([&](Label done) {
    e.escapable([&](Label again) {
      Value *step = *length;
      Value *complete = e.CreateICmpEQ(step, end);
      e.when(e.CreateAnd(complete, mayAccept), [&] { acceptRun(item, prefix, end); });
      e.when(e.CreateNot(complete), [&] {
        Prefix here = prefixOf(step);
        Value *number = cursors->get(step);
        e.when(e.CreateICmpSLT(number, candidateCount(repeated, here)), [&] {
          cursors->set(step, e.add(number, 1));
          push(step, admit(repeated, here, number, again).index);
          length.increment();
          cursors->set(*length, std::uint64_t{0});
          deepest.set(e.max(*deepest, *length));
          e.jump(again);
        });
      });
      e.jumpIf(e.CreateICmpEQ(step, prefix.length), done);
      length.increment(-1);
      pop(*length);
    });
  });
}

/// A run is made into a sequence only for a region that reads it, and only while that runs.
void Matcher::withRuns(const ir::Block &region, Code::Action action) const {
  Fields made;
  for (const Run &run : runs) {
    View view(llvm::ConstantPointerNull::get(e.getPtrTy()), e.subtract(run.end, run.begin));
    if (readsElementsOf(region, run.parameter)) {
      const ir::Type *content = run.parameter->type->content();
      view.collection = made.emplace_back(
          e.call(MGS_RUNTIME(mgs_new_collection), {e.unit.describeElements(content), view.size}));
      Array elements = elementsOfNew(e, content, view.collection);
      e.forRange(view.size, [&](Value *step) {
        elements.store(step, space.copyOfElement(path().at(e, e.add(run.begin, step))));
      });
    }
    e.bind(run.parameter, view.fields());
  }
  action();
  for (Value *collection : made)
    e.release(collection);
}

Value *Matcher::evaluate(ir::RegionIndex index) const {
  const ir::Block &region = application.trans.region(index);
  Value *result = nullptr;
  withRuns(region, [&] { result = e.emit(region).front(); });
  return result;
}

void Matcher::emitReplacement(Sink sink) const {
  const ir::Block &region = application.trans.region(rule->replacement);
  withRuns(region, [&] { e.emitReplacement(region, sink); });
}

Path Matcher::path() const { return {matchedLength, indices}; }

Fields Matcher::runLengths() const {
  Fields lengths;
  for (const Run &run : runs)
    lengths.push_back(e.subtract(run.end, run.begin));
  return lengths;
}

void Matcher::revisit(const ir::Rule &earlier, Value *savedPath, FieldsRef savedRunLengths,
                      Code::Action visit) {
  rule = &earlier;
  indices = savedPath;
  matchedLength = e.integer(0);
  auto positionAt = [&](Value *step) { return space.positionAt(path().at(e, step)); };
  e.bind(application.trans.parameter(rule->start), positionAt(matchedLength).fields());
  for (const ir::Item &item : rule->items) {
    Value *begin = matchedLength;
    matchedLength = e.add(begin, item.repetition ? savedRunLengths[runs.size()] : e.integer(1));
    if (item.repetition)
      runs.push_back({application.trans.parameter(item.repetition->run), begin, matchedLength});
    else
      application.bindItem(item, positionAt(begin));
  }
  visit();
  runs.clear();
}

void Matcher::mark(std::uint64_t value) const {
  e.forRange(matchedLength, [&](Value *step) { taken->set(path().at(e, step), value); });
}

void Matcher::select(Replacer &replacer) const {
  mark(1);
  replacer.replace(path(), [&](Sink sink) { emitReplacement(sink); });
}

} // namespace mgs::codegen
