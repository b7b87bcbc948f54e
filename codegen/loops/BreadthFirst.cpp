// An element, a shortest repetition and a last element, where no guard reads the run.
//
// The specified occurrence has the shortest run, and of those the first in depth-first order. A
// queue that takes candidates in order reaches each position by just that path, in linear time.
//
// What remains is that the last element must not lie on the run. If it did, the search would have
// ended on first coming to it, except in two cases. Under `+` the run's first step is not tried as
// a last element, so each position keeps two paths, with different first steps, and one of them
// avoids it. And a last element that is reached by a direction may have been passed from another
// side; that is checked, and then the general search decides.
#include "codegen/loops/Matcher.h"

namespace mgs::codegen {

void Matcher::matchBreadthFirst(const Prefix &prefix) {
  const ir::Item &repeated = rule->items[1];
  const ir::Item &last = rule->items[2];
  const ir::Item::Repetition &repetition = *repeated.repetition;
  const Frontier &frontier = frontiers.at(repeated.guard);
  Label done = e.newLabel("searched");
  Label general = e.newLabel("general");
  e.jumpIf(e.CreateICmpSGE(space.size, e.integer(Frontier::maxPositions)), general);
  e.jumpUnless(evaluate(repetition.runGuard), done);

  frontier.restart(prefix.last.index);
  Variable head(e, e.integer(0));
  Variable firstChild(e, e.integer(0));
  Variable goal(e, e.integer(0));
  e.loop([&](Label arrived) {
    Value *entry = *head;
    // Where all are neighbours, a longer run offers nothing that two runs of one do not.
    e.jumpIf(e.CreateICmpEQ(entry, space.topology.isComplete()
                                       ? e.min(frontier.size(), e.integer(3))
                                       : frontier.size()),
             done);
    firstChild.set(frontier.size());
    Prefix here{prefix.length, space.positionAt(frontier.positionOf(entry))};
    auto tryLast = [&](llvm::function_ref<Position(Label)> find) {
      e.escapable([&](Label reject) {
        e.jumpIf(e.CreateICmpSLT(entry, e.integer(repetition.minCount)), reject);
        Position position = find(reject);
        examine(last, position, reject);
        goal.set(position.index);
        e.jump(arrived);
      });
    };
    if (last.direction)
      tryLast([&](Label reject) { return locate(last, here, e.integer(0), reject); });
    e.unrolled(space.candidateCount(here.last), [&](Value *number) {
      e.escapable([&](Label reject) {
        Position position = locate(repeated, here, number, reject);
        e.jumpIf(frontier.isStale(entry, position.index), reject);
        if (!last.direction)
          tryLast([&](Label) { return position; });
        examine(repeated, position, reject);
        frontier.add(entry, position.index);
      });
    });
    frontier.close(entry, *firstChild);
    head.increment();
  });

  Variable length(e, e.integer(0));
  frontier.walkBack(*head, *firstChild, [&](Value *index) {
    e.jumpIf(e.CreateICmpEQ(index, *goal), general);
    cursors->set(*length, index);
    length.increment();
  });
  Value *end = e.add(*length, 1);
  e.forRange(*length, [&](Value *back) { push(e.subtract(*length, back), cursors->get(back)); });
  push(end, *goal);
  application.bindItem(last, space.positionAt(*goal));
  runs.push_back({application.trans.parameter(repetition.run), prefix.length, end});
  matchedLength = e.add(end, 1);
  found();
  runs.pop_back();
  // Only strategies that take the first occurrence have this plan, so `found` has jumped away.
  e.leaveUnreachable();

  e.place(general);
  matchBranchingRun(1, prefix);
  e.place(done);
}

} // namespace mgs::codegen
