// An element, a shortest repetition and a last element, where no guard reads the run.
//
// The specified occurrence has the shortest run, and of those the first in depth-first order. A
// queue that takes candidates in order reaches each position by just that path, in linear time.
//
// What remains is that the last element must not lie on the run. If it did, the search would have
// ended on first coming to it, except in two cases. Under `+` the run's first step is not tried as
// a last element, so each position keeps two paths, with different first steps, and one of them
// avoids it. And a last element that is reached by a direction may have been passed from another
// side. If that happens, each possible last element gets a search of its own, which avoids it.
#include "codegen/loops/Matcher.h"

namespace mgs::codegen {
namespace {

/// In entries of the queue.
constexpr std::int64_t prefetchDistance = 12;

/// The front of a search runs across the rows of a lattice, where the processor cannot foresee it.
void prefetchAround(Space &space, Value *index) {
  Code &c = space.code;
  Position position(index);
  position.axes.resize(space.topology.rank, {c.integer(0), c.getTrue()});
  for (unsigned direction : space.topology.comma)
    c.CreateIntrinsic(
        c.getVoidTy(), llvm::Intrinsic::prefetch,
        {space.elements.address(
             space.step(position, space.topology.directions[direction].offset).position.index),
         c.getInt32(0), c.getInt32(3), c.getInt32(1)});
}

} // namespace

void Matcher::matchBreadthFirst(const Prefix &prefix) {
  const ir::Item &last = rule->items[2];
  const ir::Item::Repetition &repetition = *rule->items[1].repetition;
  Label done = e.newLabel("searched");
  Label general = e.newLabel("general");
  e.jumpIf(e.CreateICmpSGE(space.size, e.integer(Frontier::maxPositions)), general);
  if (!application.trans.plan.choicesOf<ir::SearchLoop>().guardsLoop || repetition.minCount == 0)
    e.jumpUnless(evaluate(repetition.runGuard), done);

  // The best run so far is on the path, unmarked. `only` is negative in the first search.
  Variable length(e, e.integer(INT64_MAX));
  Variable only(e, e.integer(-1));
  e.loop([&](Label chosen) {
    e.escapable([&](Label next) {
      Variable goal(e, e.integer(0));
      Label none = e.newLabel("unreached");
      Value *steps = searchBreadthFirst(prefix, *only, goal, none);
      // The searches that follow would run guards that the general one does not.
      if (application.trans.plan.choicesOf<ir::SearchLoop>().guardsLoop)
        e.jumpIf(e.CreateIsNeg(steps), general);
      Value *isBetter =
          e.choose(
               e.CreateICmpEQ(steps, *length), [&] { return Fields{isEarlierRun(prefix, steps)}; },
               [&] { return Fields{e.CreateICmpULT(steps, *length)}; })
              .front();
      e.jumpUnless(isBetter, next);
      e.forRange(steps,
                 [&](Value *back) { longPath->set(e.subtract(steps, back), cursors->get(back)); });
      longPath->set(e.add(steps, 1), *goal);
      length.set(steps);
      e.jumpUnless(e.CreateIsNeg(*only), next);
      e.jump(chosen);
      e.place(none);
      e.jumpIf(e.CreateIsNeg(*only), done);
    });
    e.loop([&](Label possible) {
      only.increment();
      e.jumpIf(last.direction ? e.CreateICmpEQ(*only, space.size) : e.getTrue(), chosen);
      e.escapable([&](Label reject) {
        examine(last, space.positionAt(*only), reject);
        e.jump(possible);
      });
    });
  });
  e.jumpIf(e.CreateICmpEQ(*length, e.integer(INT64_MAX)), done);

  Value *end = e.add(*length, 1);
  matchedLength = e.add(end, 1);
  mark(1);
  application.bindItem(last, space.positionAt(longPath->get(end)));
  runs.push_back({application.trans.parameter(repetition.run), prefix.length, end});
  found();
  runs.pop_back();
  // Only strategies that take the first occurrence have this plan, so `found` has jumped away.
  e.leaveUnreachable();

  e.place(general);
  matchBranchingRun(1, prefix);
  e.place(done);
}

/// Leaves a run in `cursors`, last step first, and gives its length; or -1 if the goal lies on it.
/// Unless `only` is negative, that is the one goal, and the run keeps off it.
Value *Matcher::searchBreadthFirst(const Prefix &prefix, Value *only, const Variable &goal,
                                   Label none) {
  const ir::Item &repeated = rule->items[1];
  const ir::Item &last = rule->items[2];
  const Frontier &frontier = frontiers.at(repeated.guard);
  frontier.restart(prefix.last.index);
  Variable head(e, e.integer(0));
  Variable firstChild(e, e.integer(0));
  Variable expanded(e, e.integer(0));
  // The general search runs a position's guard only when it comes to a run that ends there.
  const bool guardsLoop = application.trans.plan.choicesOf<ir::SearchLoop>().guardsLoop;
  e.loop([&](Label arrived) {
    Value *entry = *head;
    e.jumpIf(e.CreateICmpEQ(entry, frontier.size()), none);
    // Where all are neighbours, a longer run offers nothing that two runs of one do not.
    if (space.topology.isComplete())
      e.jumpIf(e.CreateICmpEQ(*expanded, e.integer(3)), none);
    firstChild.set(frontier.size());
    prefetchAround(space, frontier.positionOf(
                              e.min(e.add(entry, prefetchDistance), e.add(frontier.size(), -1))));
    Prefix here{prefix.length, space.positionAt(frontier.positionOf(entry))};
    Label closed = e.newLabel("closed");
    if (guardsLoop)
      e.when(e.CreateIsNotNull(entry), [&] {
        examine(repeated, here.last, closed);
        e.jumpUnless(evaluate(repeated.repetition->runGuard), none);
      });
    expanded.increment();
    auto tryLast = [&](const Position &position) {
      e.escapable([&](Label reject) {
        e.jumpIf(e.CreateICmpSLT(entry, e.integer(repeated.repetition->minCount)), reject);
        examine(last, position, reject);
        goal.set(position.index);
        e.jump(arrived);
      });
    };
    if (last.direction)
      e.escapable([&](Label reject) {
        Position position = locate(last, here, e.integer(0), reject);
        e.jumpUnless(e.CreateOr(e.CreateIsNeg(only), e.CreateICmpEQ(position.index, only)), reject);
        tryLast(position);
      });
    e.unrolled(space.candidateCount(here.last), [&](Value *number) {
      e.escapable([&](Label reject) {
        Position position = locate(repeated, here, number, reject);
        e.jumpIf(frontier.isStale(entry, position.index), reject);
        if (last.direction)
          e.jumpIf(e.CreateICmpEQ(position.index, only), reject);
        else
          tryLast(position);
        if (!guardsLoop)
          examine(repeated, position, reject);
        frontier.add(entry, position.index);
      });
    });
    e.place(closed);
    frontier.close(entry, *firstChild);
    head.increment();
  });

  Variable length(e, e.integer(0));
  Variable crosses(e, e.getFalse());
  frontier.walkBack(*head, *firstChild, [&](Value *index) {
    crosses.set(e.CreateOr(*crosses, e.CreateICmpEQ(index, *goal)));
    cursors->set(*length, index);
    length.increment();
  });
  return e.CreateSelect(*crosses, e.integer(-1), *length);
}

/// Whether the run in `cursors` comes before the equally long one on the path, depth first.
Value *Matcher::isEarlierRun(const Prefix &prefix, Value *length) {
  Variable isEarlier(e, e.getFalse());
  e.escapable([&](Label decided) {
    e.forRange(length, [&](Value *step) {
      Value *ours = cursors->get(e.subtract(e.add(length, -1), step));
      Value *theirs = longPath->get(e.add(step, 1));
      Prefix fork{prefix.length, space.positionAt(longPath->get(step))};
      e.when(e.CreateICmpNE(ours, theirs), [&] {
        e.forRange(space.candidateCount(fork.last), [&](Value *number) {
          e.escapable([&](Label missing) {
            Value *index = locate(rule->items[1], fork, number, missing).index;
            isEarlier.set(e.CreateICmpEQ(index, ours));
            e.jumpIf(e.CreateOr(*isEarlier, e.CreateICmpEQ(index, theirs)), decided);
          });
        });
      });
    });
  });
  return *isEarlier;
}

} // namespace mgs::codegen
