// A transformation whose only rule takes one element. Every position matches, so one sweep does.
//
// In a box the sweep goes row by row. Each row is split into its interior, where the rule reaches
// no edge and needs no test, and its rim. The interior may run a vector at a time; its last vector
// then overlaps the one before, which is harmless because the output is a separate array.
#include "codegen/loops/Lanes.h"
#include "codegen/loops/Loops.h"
#include "codegen/topology/Box.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {
namespace {

/// How far the rule reaches along one axis.
struct Margin {
  std::int64_t before = 0, after = 0;
};

class Sweep {
public:
  Sweep(const Application &application, const Array &output)
      : application(application), e(application.e), space(*application.space),
        rule(application.rules.front()), footprint(footprintOf(application.trans, rule)),
        output(output), margins(space.topology.rank) {
    for (unsigned direction : footprint.directions)
      for (auto [margin, distance] :
           llvm::zip(margins, space.topology.directions[direction].offset))
        margin = {std::max(margin.before, -distance), std::max(margin.after, distance)};
  }

  void run() {
    if (footprint.usesPosition && space.topology.rank > 0) {
      auto &box = static_cast<Box &>(space);
      box.forEachRow([&](const Position &row) { sweepRow(box, row); });
      return;
    }
    // The rule asks for no coordinate, so the whole collection is one row without a rim.
    auto at = [&](Value *index) {
      Position position(index);
      position.axes.resize(space.topology.rank, {e.integer(0), e.getFalse()});
      return position;
    };
    Value *done = e.integer(0);
    if (application.trans.plan.vectorised)
      done = sweepVectors(done, space.size, at);
    e.forRange(done, space.size, [&](Value *index) { update(at(index)); });
  }

private:
  using Locate = llvm::function_ref<Position(Value *column)>;

  void update(const Position &position) {
    application.replaceLeftOver(position,
                                [&](FieldsRef value) { output.store(position.index, value); });
  }

  void sweepRow(Box &box, const Position &row) {
    Value *width = box.extents.back();
    Value *begin = e.integer(margins.back().before);
    Value *end = e.add(width, -margins.back().after);
    Variable column(e, e.integer(0));
    e.loop([&](Label exit) {
      e.when(e.CreateAnd(e.CreateICmpEQ(*column, begin), e.CreateICmpSLT(begin, end)),
             [&] { column.set(sweepInterior(box, row, begin, end)); });
      e.jumpUnless(e.CreateICmpSLT(*column, width), exit);
      update(box.along(row, *column, e.getFalse()));
      column.increment();
    });
  }

  /// Gives the column at which it stopped.
  Value *sweepInterior(Box &box, const Position &row, Value *begin, Value *end) {
    Position innerRow = row;
    Value *isInner = e.getTrue();
    for (auto [axis, margin, extent] :
         llvm::zip(llvm::drop_end(innerRow.axes), margins, box.extents)) {
      axis.isInside = e.getTrue();
      if (margin.before > 0)
        isInner = e.CreateAnd(e.CreateICmpSGE(axis.coordinate, e.integer(margin.before)), isInner);
      if (margin.after > 0)
        isInner =
            e.CreateAnd(e.CreateICmpSLT(axis.coordinate, e.add(extent, -margin.after)), isInner);
    }
    auto sweep = [&](const Position &start, bool isWorthScalars) -> Fields {
      auto at = [&](Value *column) { return box.along(start, column, e.getTrue()); };
      if (application.trans.plan.vectorised)
        return {sweepVectors(begin, end, at)};
      if (isWorthScalars)
        e.forRange(begin, end, [&](Value *column) { update(at(column)); });
      return {isWorthScalars ? end : begin};
    };
    return e
        .choose(
            isInner, [&] { return sweep(innerRow, true); }, [&] { return sweep(row, false); })
        .front();
  }

  /// Gives the column at which it stopped: early if the range is short or the rule fails in it.
  Value *sweepVectors(Value *begin, Value *end, Locate at) {
    const ir::Op &trans = application.trans;
    unsigned count =
        Lanes::countFor(e, {trans.operands[0]->type->content(), trans.type->content()});
    Value *last = e.add(end, -std::int64_t{count});
    Variable reached(e, begin);
    e.when(e.CreateICmpSLE(begin, last), [&] {
      // Every vector but the first and the last is stored at an aligned address.
      Variable next(e, e.subtract(begin, e.CreateAnd(at(begin).index, count - 1)));
      e.escapable([&](Label failure) {
        e.loop([&](Label exit) {
          Position position = at(e.min(e.max(*next, begin), last));
          Lanes lanes(e, count);
          e.bind(trans.parameter(rule.items.front().position), position.fields());
          e.bind(trans.parameter(rule.items.front().element),
                 lanes.load(space.elements, position.index));
          lanes.evaluate(trans.region(rule.replacement));
          e.whenRare(lanes.any(lanes.failed), [&] { e.jump(failure); });
          if (!lanes.slots.empty())
            lanes.store(output, position.index, lanes.slots.front().value);
          next.increment(count);
          e.jumpUnless(e.CreateICmpSLT(*next, end), exit);
        });
        reached.set(end);
      });
    });
    return *reached;
  }

  const Application &application;
  Emitter &e;
  Space &space;
  const ir::Rule &rule;
  ir::Footprint footprint;
  const Array &output;
  std::vector<Margin> margins;
};

} // namespace

View emitStencil(const Application &application) {
  Space &space = *application.space;
  const ir::Type *result = application.trans.type;
  if (!keepsLength(application.trans)) {
    Appender output = application.newAppender();
    space.forEachPosition([&](const Position &position) {
      application.replaceLeftOver(position, [&](FieldsRef value) { output.append(value); });
    });
    return space.arrange(result, output.finish());
  }
  Value *collection = space.newLike(result);
  Array output = elementsOfNew(application.e, result->content(), collection);
  Sweep(application, output).run();
  return space.arrange(result, {collection, space.size});
}

} // namespace mgs::codegen
