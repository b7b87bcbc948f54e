#include "codegen/strategies/Selectors.h"

#include "codegen/loops/Matcher.h"
#include "codegen/strategies/Nearby.h"

namespace mgs::codegen {
namespace {

/// For `stochastic` and `gillespie`: every occurrence, with its rate.
class SelectorByRate : public Selector {
public:
  SelectorByRate(const Course &course, const Application &application)
      : course(course), application(application), e(course.e), space(*application.space),
        occurrence(std::vector<Field>(1 + course.longestPattern(), {e.getInt32Ty()})),
        pool(
            e.call(MGS_RUNTIME(mgs_pool_open), {space.size, e.getInt64(course.longestPattern())})) {
    space.prepareCandidates();
  }

  void withdraw(Value *index) override { e.call(MGS_RUNTIME(mgs_pool_withdraw), {pool, index}); }

  void add(const ir::Rule &rule, std::size_t item, const Position &position) override {
    Nearby(application, rule).forEachOccurrence(item, position, [&](FieldsRef path) {
      Value *rate = course.evaluate(rule.rate);
      Fields numbers{e.getInt32(course.numberOf(rule))};
      for (std::size_t step = 0; step < course.longestPattern(); ++step)
        numbers.push_back(
            e.CreateTrunc(step < path.size() ? path[step] : space.size, e.getInt32Ty()));
      e.call(MGS_RUNTIME(mgs_pool_add), {pool, e.spill(occurrence, numbers), rate});
    });
  }

  void select(llvm::function_ref<void(const ir::Rule &)> fire) override {
    Value *drawn = e.call(MGS_RUNTIME(mgs_pool_draw), {pool, course.clock});
    e.when(e.CreateIsNotNull(drawn), [&] {
      Fields numbers = e.load(occurrence, drawn, Memory::Scratch);
      course.withRule(numbers.front(), [&](const ir::Rule &rule) {
        for (auto [item, index] : llvm::zip(rule.items, llvm::drop_begin(numbers)))
          application.bindItem(item, space.positionAt(e.CreateZExt(index, e.getInt64Ty())));
        e.bind(course.trans.parameter(rule.start),
               e.valueOf(course.trans.parameter(rule.items.front().position)));
        fire(rule);
      });
    });
  }

  void finish() override { e.call(MGS_RUNTIME(mgs_pool_close), pool); }

private:
  const Course &course;
  const Application &application;
  Emitter &e;
  Space &space;
  const Layout occurrence;
  Value *pool;
};

/// For `asynchronous`: the starts at which each rule may match, in the order of the search. A start
/// is tried only when it is the first, so no guard runs that the ordinary search would not run.
class SelectorOfFirst : public Selector {
public:
  SelectorOfFirst(const Course &course, const Application &application, Store &store)
      : course(course), application(application), e(course.e), space(*application.space),
        store(store), matcher(application, nullptr),
        agenda(e.call(MGS_RUNTIME(mgs_agenda_open), firstEntryOf(std::ssize(course.rules)))) {}

  void withdraw(Value * /*index*/) override {}

  void add(const ir::Rule &rule, std::size_t item, const Position &position) override {
    Nearby(application, rule).forEachStart(item, position, [&](const Position &start) {
      e.call(MGS_RUNTIME(mgs_agenda_add),
             {agenda, e.add(firstEntryOf(course.numberOf(rule)), start.index)});
    });
  }

  void select(llvm::function_ref<void(const ir::Rule &)> fire) override {
    e.loop([&](Label done) {
      Value *entry = e.call(MGS_RUNTIME(mgs_agenda_first), agenda);
      e.escapable([&](Label tried) {
        for (const ir::Rule &rule : course.rules) {
          Value *index = e.subtract(entry, firstEntryOf(course.numberOf(rule)));
          e.when(e.CreateICmpSLT(index, space.size), [&] {
            e.jumpUnless(store.isOccupied(index), tried);
            matcher.forEachOccurrence(rule, space.positionAt(index), [&] {
              fire(rule);
              e.jump(done);
            });
            e.jump(tried);
          });
        }
        e.jump(done);
      });
      e.call(MGS_RUNTIME(mgs_agenda_remove_first), agenda);
    });
  }

  void finish() override {
    matcher.finish();
    e.call(MGS_RUNTIME(mgs_agenda_close), agenda);
  }

private:
  Value *firstEntryOf(std::int64_t rule) const {
    return e.CreateNSWMul(space.size, e.integer(rule));
  }

  const Course &course;
  const Application &application;
  Emitter &e;
  Space &space;
  Store &store;
  Matcher matcher;
  Value *agenda;
};

} // namespace

std::unique_ptr<Selector> newSelector(const Course &course, const Application &application,
                                      Store &store) {
  if (course.is(Strategy::Asynchronous))
    return std::make_unique<SelectorOfFirst>(course, application, store);
  return std::make_unique<SelectorByRate>(course, application);
}

} // namespace mgs::codegen
