// Steps that change a sequence, lattice or graph in place.
//
// Whether a path is an occurrence, and its rate, depend on its own elements and on the neighbours
// that guards and rates read. So after a step, the affected positions are those that changed and
// those that read them, and only paths through an affected position are examined again. That is
// put off until the next step is sure to be taken, since a guard may fail.
#include "codegen/strategies/Selectors.h"
#include "ir/analysis/RuleFacts.h"

#include <llvm/ADT/Sequence.h>

namespace mgs::codegen {
namespace {

using ir::Opcode;

class Stepper {
public:
  explicit Stepper(const Course &course)
      : course(course), e(course.e), reach(footprintOf(course.trans, conditionsOf(course.trans))),
        stepsTaken(e, e.integer(0)) {}

  View run() {
    Variable result(e, course.initial.fields());
    e.escapable([&](Label untouched) {
      e.jumpIf(isDone(course.initial), untouched);
      requireFull(e, course.trans, course.initial);
      store = newStore(course);
      e.loop([&](Label done) { e.jumpIf(stepWithinSpace(), done); });
      result.set(store->finish().fields());
    });
    return View(result.get());
  }

private:
  Value *isDone(View state) const {
    if (course.op.is(Opcode::Iterate))
      return e.CreateICmpSGE(*stepsTaken, e.scalarOf(course.op.operands[1]));
    return course.op.is(Opcode::Until) ? course.isReached(state) : e.getFalse();
  }

  /// Tells whether the course has ended. If not, the collection has outgrown its positions.
  Value *stepWithinSpace() {
    Application application(e, course.trans, store->newSpace());
    Space &space = *application.space;
    selector = newSelector(course, application, *store);
    space.forEachPosition([&](const Position &start) {
      for (const ir::Rule &rule : course.rules)
        selector->add(rule, 0, start);
    });

    Variable hasEnded(e, e.getTrue());
    e.loop([&](Label leave) {
      Value *changeCount = step(leave);
      e.jumpIf(isDone(store->lend()), leave);
      e.whenRare(store->hasOutgrown(space), [&] {
        hasEnded.set(e.getFalse());
        e.jump(leave);
      });
      e.forRange(changeCount,
                 [&](Value *number) { noteChange(space, store->changedPosition(number)); });
    });
    selector->finish();
    return *hasEnded;
  }

  /// Gives how many positions changed, or jumps to `end` if further steps make no difference.
  Value *step(Label end) {
    Variable fired(e, e.getFalse());
    Variable changeCount(e, e.integer(0));
    selector->select([&](const ir::Rule &rule) {
      changeCount.set(store->replace(rule));
      fired.set(e.getTrue());
    });
    stepsTaken.increment();
    course.watch.show(*stepsTaken);
    if (course.op.is(Opcode::Fixpoint))
      e.jumpIf(e.isZero(*changeCount), end);
    else if (!course.op.is(Opcode::Until))
      e.jumpUnless(*fired, end);
    return *changeCount;
  }

  void noteChange(Space &space, Value *index) {
    e.escapable([&](Label noted) {
      e.when(e.CreateNot(store->isOccupied(index)), [&] {
        selector->withdraw(index);
        e.jump(noted);
      });
      forEachAffected(space, space.positionAt(index), [&](const Position &position) {
        selector->withdraw(position.index);
        for (const ir::Rule &rule : course.rules)
          for (std::size_t item = 0; item < rule.items.size(); ++item)
            selector->add(rule, item, position);
      });
    });
  }

  /// Visits the positions that read `changed`, then itself, from one copy of the code.
  void forEachAffected(Space &space, const Position &changed,
                       llvm::function_ref<void(const Position &)> visit) const {
    bool readsAdjacent = reach.readsNeighbors && space.topology.rank == 0;
    if (!readsAdjacent && reach.offsets.empty()) {
      visit(changed);
      return;
    }
    const std::vector<Offset> &directions = reach.offsets;
    Value *readers = readsAdjacent ? space.candidateCount(changed) : e.getInt64(directions.size());
    e.forRange(e.add(readers, 1), [&](Value *number) {
      e.escapable([&](Label skip) {
        auto fieldsOf = [&](const Step &step) {
          e.jumpUnless(step.exists, skip);
          return step.position.fields();
        };
        auto itself = [&] { return changed.fields(); };
        auto adjacent = [&] { return fieldsOf(space.candidateBack(changed, number)); };
        auto inDirection = [&](std::size_t arm) {
          return arm < directions.size() ? fieldsOf(space.stepBack(changed, directions[arm]))
                                         : itself();
        };
        auto arms = llvm::to_vector(llvm::seq<std::int64_t>(std::ssize(directions)));
        visit(Position(readsAdjacent ? e.choose(e.CreateICmpSLT(number, readers), adjacent, itself)
                                     : e.select(number, arms, inDirection)));
      });
    });
  }

  const Course &course;
  Emitter &e;
  const ir::Footprint reach;
  Variable stepsTaken;
  std::unique_ptr<Store> store;
  std::unique_ptr<Selector> selector;
};

} // namespace

View emitIncremental(const Course &course) { return Stepper(course).run(); }

} // namespace mgs::codegen
