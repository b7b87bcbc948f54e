// `random`, `stochastic` and `gillespie` as the language defines them: each step searches the whole
// collection and builds another. This handles every rule on every topology, and is what the other
// ways to take steps are tested against.
#include "codegen/Order.h"
#include "codegen/loops/Matcher.h"
#include "codegen/strategies/Course.h"

namespace mgs::codegen {
namespace {

/// One application: occurrences are selected, and then the last rule takes the rest.
class Rewriting {
public:
  Rewriting(const Course &course, View self)
      : course(course), e(course.e), application(e, course.trans, self), space(*application.space),
        replacer(space.newReplacer(course.trans.type)), taken(e, space.size, e.getInt8Ty()),
        matcher(application, &taken) {}

  void selectAtRandom() {
    enum Depth : std::uint8_t { Positions, Rules, FirstStep };
    Value *shuffler = e.call(MGS_RUNTIME(mgs_shuffler_open), {});
    auto pick = [&](Value *depth, Value *number, Value *count) {
      return e.call(MGS_RUNTIME(mgs_shuffler_pick), {shuffler, depth, number, count});
    };
    auto pickCandidate = [&](Value *step, Value *number, Value *count) {
      return pick(e.add(step, FirstStep), number, count);
    };
    matcher.candidateOrder = pickCandidate;
    Value *ruleCount = e.getInt64(course.rules.size());
    std::optional<Scratch> barren;
    if (course.trans.plan.choicesOf<ir::SearchLoop>().skipsCopies)
      barren.emplace(e, space.size, e.getInt8Ty());
    e.forRange(space.size, [&](Value *turn) {
      e.escapable([&](Label next) {
        Value *index = pick(e.integer(Positions), turn, space.size);
        e.jumpUnless(e.isZero(taken.get(index)), next);
        if (barren)
          e.jumpUnless(e.isZero(barren->get(index)), next);
        Position start = space.positionAt(index);
        e.forRange(ruleCount, [&](Value *attempt) {
          course.withRule(pick(e.integer(Rules), attempt, ruleCount), [&](const ir::Rule &rule) {
            matcher.forEachOccurrence(rule, start, [&] {
              matcher.select(*replacer);
              e.jump(next);
            });
          });
        });
        if (barren)
          markCopies(*barren, index);
      });
    });
    if (barren)
      barren->free();
    matcher.candidateOrder = {};
    e.call(MGS_RUNTIME(mgs_shuffler_close), shuffler);
  }

  /// Meets each occurrence once, so that a guard that draws does so once. Tells whether one fired.
  Value *selectByRate() {
    Value *lottery = newLottery();
    Variable winningRule(e, e.integer(0));
    bool hasRuns = llvm::any_of(course.rules, std::mem_fn(&ir::Rule::hasRepetition));
    Scratch winningPath(e, hasRuns ? space.size : e.getInt64(course.longestPattern()),
                        e.getInt64Ty());
    std::vector<Variable> winningRuns;
    for (const ir::Rule &rule : course.rules) {
      auto runs = llvm::count_if(rule.items, [](const ir::Item &item) { return item.repetition; });
      const Variable &runLengths = winningRuns.emplace_back(e, Fields(runs, e.integer(0)));
      auto enter = [&] {
        Value *wins =
            e.call(MGS_RUNTIME(mgs_lottery_enter), {lottery, matcher.evaluate(rule.rate)});
        e.whenRare(e.CreateIsNotNull(wins), [&] {
          winningRule.set(e.integer(course.numberOf(rule)));
          runLengths.set(matcher.runLengths());
          Path path = matcher.path();
          e.forRange(path.length, [&](Value *step) { winningPath.set(step, path.at(e, step)); });
        });
      };
      space.forEachPosition(
          [&](const Position &start) { matcher.forEachOccurrence(rule, start, enter); });
    }

    Value *fires =
        e.CreateIsNotNull(e.call(MGS_RUNTIME(mgs_lottery_fires), {lottery, course.clock}));
    e.when(fires, [&] {
      course.withRule(*winningRule, [&](const ir::Rule &rule) {
        matcher.revisit(rule, winningPath.address(e.integer(0)),
                        winningRuns[course.numberOf(rule)].get(),
                        [&] { matcher.select(*replacer); });
      });
    });
    winningPath.free();
    return fires;
  }

  /// Releases `self`.
  View finish() {
    application.replaceAllFree(taken, *replacer);
    matcher.finish();
    taken.free();
    View result = replacer->finish();
    e.release(space.view.collection);
    return result;
  }

private:
  /// In a bag they lie on either side of the element.
  void markCopies(const Scratch &marks, Value *index) {
    for (std::int64_t way : {-1, 1}) {
      Variable other(e, index);
      e.loop([&](Label end) {
        other.increment(way);
        e.jumpUnless(e.CreateICmpULT(*other, space.size), end);
        e.jumpUnless(emitSame(e, course.trans.type->content(), space.elements.load(index),
                              space.elements.load(*other)),
                     end);
        marks.set(*other, 1);
      });
    }
  }

  Value *newLottery() {
    Value *lottery = e.stackBytes(sizeof(runtime::Lottery));
    // The rest is set by the first entry.
    e.write(lottery, MGS_MEMBER(Lottery, total), constantOf(e.unit, 0.0).front());
    return lottery;
  }

  const Course &course;
  Emitter &e;
  Application application;
  Space &space;
  std::unique_ptr<Replacer> replacer;
  Scratch taken;
  Matcher matcher;
};

} // namespace

View emitAfresh(const Course &course) {
  Emitter &e = course.e;
  requireFull(e, course.trans, course.initial);
  if (!course.is(Strategy::Gillespie)) {
    Rewriting rewriting(course, course.initial);
    if (course.is(Strategy::Random))
      rewriting.selectAtRandom();
    else
      rewriting.selectByRate();
    return rewriting.finish();
  }

  Variable state(e, course.initial.fields());
  e.loop([&](Label timeIsUp) {
    Rewriting rewriting(course, View(state.get()));
    Value *fired = rewriting.selectByRate();
    state.set(rewriting.finish().fields());
    e.jumpUnless(fired, timeIsUp);
    course.watch.countStep();
  });
  return View(state.get());
}

} // namespace mgs::codegen
