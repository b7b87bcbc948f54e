// In a box the sweep goes row by row. Each row is split into its interior, where the rule reaches
// no edge and needs no test, and its rim. That of a sequence may run a vector at a time; whatever
// the vectors leave, a failing element included, is then done one element at a time.
#include "codegen/loops/Sweep.h"

#include "codegen/topology/Box.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {
namespace {

class Sweep {
public:
  Sweep(const Application &application, SweepOutput &output)
      : application(application), e(application.e), space(*application.space),
        rule(application.rules.front()), footprint(footprintOf(application.trans, rule)),
        output(output) {}

  void run(const Tile &tile) {
    unsigned rank = space.topology.rank;
    if (footprint.usesPosition && rank > 0) {
      auto &box = static_cast<Box &>(space);
      Value *begin = rank == 1 ? tile.begin : e.integer(0);
      Value *end = rank == 1 ? tile.end : box.extents.back();
      box.forEachRow(tile.begin, tile.end,
                     [&](const Position &row) { sweepRow(box, row, begin, end); });
      return;
    }
    // The rule asks for no coordinate, so the whole tile is one row without a rim.
    auto at = [&](Value *index) {
      Position position(index);
      position.axes.resize(rank, {e.integer(0), e.getFalse()});
      return position;
    };
    Value *done = output.lanes ? sweepVectors(tile.begin, tile.end, at) : tile.begin;
    e.forRange(done, tile.end, [&](Value *index) { update(at(index)); });
  }

private:
  using Locate = llvm::function_ref<Position(Value *column)>;

  void update(const Position &position) {
    application.replaceLeftOver(position, [&](FieldsRef value) { output.put(position, value); });
  }

  void sweepRow(Box &box, const Position &row, Value *first, Value *last) {
    std::size_t axis = row.axes.size() - 1;
    Value *begin = e.max(first, e.integer(footprint.reach(axis, -1)));
    Value *end = e.min(last, e.add(box.extents.back(), -footprint.reach(axis, 1)));
    Variable column(e, first);
    e.loop([&](Label exit) {
      e.when(e.CreateAnd(e.CreateICmpEQ(*column, begin), e.CreateICmpSLT(begin, end)),
             [&] { column.set(sweepInterior(box, row, begin, end)); });
      e.jumpUnless(e.CreateICmpSLT(*column, last), exit);
      update(box.along(row, *column, e.getFalse()));
      column.increment();
    });
  }

  /// Gives the column at which it stopped.
  Value *sweepInterior(Box &box, const Position &row, Value *begin, Value *end) {
    Position innerRow = row;
    for (Position::Axis &axis : innerRow.axes)
      axis.isInside = e.getTrue();
    auto at = [&](Value *column) { return box.along(innerRow, column, e.getTrue()); };
    if (output.lanes)
      return sweepVectors(begin, end, at);
    Value *reached = e.CreateSelect(box.isInnerRow(row, footprint), end, begin);
    e.forRange(begin, reached, [&](Value *column) { update(at(column)); });
    return reached;
  }

  void updateVector(const Position &first, Label failure) {
    const ir::Op &trans = application.trans;
    Lanes lanes(e, trans, output.lanes);
    lanes.failure = failure;
    lanes.elements = &space.elements;
    lanes.first = first.index;
    lanes.bind(trans.parameter(rule.items.front().element),
               lanes.load(space.elements, first.index));
    lanes.evaluate(trans.region(rule.replacement));
    output.put(first, lanes);
  }

  /// Gives the column at which it stopped.
  Value *sweepVectors(Value *begin, Value *end, Locate at) {
    std::int64_t count = output.lanes;
    Value *last = e.add(end, -count);
    Variable reached(e, begin);
    e.escapable([&](Label stop) {
      e.jumpIf(e.CreateICmpSGT(begin, last), stop);
      if (!output.isIdempotent) {
        e.loop([&](Label exit) {
          updateVector(at(*reached), stop);
          reached.increment(count);
          e.jumpIf(e.CreateICmpSGT(*reached, last), exit);
        });
        return;
      }
      // The first and last vectors overlap their neighbours, so that all the others are aligned.
      Variable next(e, e.subtract(begin, e.CreateAnd(at(begin).index, count - 1)));
      e.loop([&](Label exit) {
        updateVector(at(e.min(e.max(*next, begin), last)), stop);
        next.increment(count);
        e.jumpUnless(e.CreateICmpSLT(*next, end), exit);
      });
      reached.set(end);
    });
    return *reached;
  }

  const Application &application;
  Emitter &e;
  Space &space;
  const ir::Rule &rule;
  ir::Footprint footprint;
  SweepOutput &output;
};

} // namespace

bool isFlat(const ir::Op &stencil) {
  return stencil.type->topology->rank < 2 || !footprintOf(stencil, ruleOf(stencil)).usesPosition;
}

void sweep(const Application &application, const Tile &tile, SweepOutput &output) {
  Sweep(application, output).run(tile);
}

} // namespace mgs::codegen
