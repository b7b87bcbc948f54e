// A path whose items lie in different rows, such as a cell and the one below it. Occurrences that
// start in one row cannot overlap each other, only those of earlier rows. So the order of the
// starts within a row makes no difference, and a vector of them is tried at once.
#include "codegen/Order.h"
#include "codegen/loops/Lanes.h"
#include "codegen/loops/Loops.h"
#include "codegen/topology/Box.h"

namespace mgs::codegen {
namespace {

void tryVector(const Application &application, const ir::Rule &rule, const Scratch &taken,
               unsigned count, FieldsRef indices) {
  Emitter &e = application.e;
  const ir::Op &trans = application.trans;
  const Array &elements = application.space->elements;
  Lanes lanes(e, trans, count);
  std::vector<Fields> old;
  Fields marks;
  Value *selected = lanes.valid;
  for (auto [item, index] : llvm::zip_equal(rule.items, indices)) {
    lanes.bind(trans.parameter(item.element), old.emplace_back(lanes.load(elements, index)));
    Value *isFree = e.isZero(marks.emplace_back(taken.getVector(index, count)));
    selected = e.CreateAnd({isFree, lanes.evaluate(trans.region(item.guard)).front(), selected});
  }
  lanes.evaluate(trans.region(rule.replacement));
  for (auto [index, mark, before, slot] : llvm::zip_equal(indices, marks, old, lanes.slots)) {
    Fields after;
    for (auto [kept, given] : llvm::zip_equal(before, slot.value))
      after.push_back(e.CreateSelect(selected, given, kept));
    lanes.store(elements, index, after);
    taken.setVector(index, e.CreateOr(mark, e.CreateZExt(selected, mark->getType())));
    const Fields &compared = before;
    application.noteChange([&] {
      return lanes.any(e.CreateNot(emitSame(e, trans.type->content(), compared, after)));
    });
  }
}

} // namespace

void searchRowwise(const Application &application, const ir::Rule &rule, const Scratch &taken,
                   llvm::function_ref<void(const Position &)> tryStart) {
  Emitter &e = application.e;
  auto &box = static_cast<Box &>(*application.space);
  const ir::Footprint path{*offsetsOf(box.topology, rule)};
  const std::size_t lastAxis = box.topology.rank - 1;
  const unsigned count = Lanes::countFor(e, application.trans.type->content());
  Value *width = box.extents.back();
  Value *lastVector = e.add(width, -path.reach(lastAxis, 1) - count);

  box.forEachRow(e.integer(0), box.extents.front(), [&](const Position &row) {
    Value *firstVector =
        e.CreateSelect(box.isInnerRow(row, path), e.integer(path.reach(lastAxis, -1)), width);
    Variable column(e, e.integer(0));
    e.loop([&](Label rowEnd) {
      e.when(e.CreateICmpEQ(*column, firstVector), [&] {
        e.loop([&](Label rim) {
          e.jumpIf(e.CreateICmpSGT(*column, lastVector), rim);
          Position start = box.along(row, *column, e.getTrue());
          for (Position::Axis &axis : start.axes)
            axis.isInside = e.getTrue();
          Fields indices;
          for (const Offset &offset : path.offsets)
            indices.push_back(box.step(start, offset).position.index);
          tryVector(application, rule, taken, count, indices);
          column.increment(count);
        });
      });
      e.jumpUnless(e.CreateICmpSLT(*column, width), rowEnd);
      tryStart(box.along(row, *column, e.getFalse()));
      column.increment();
    });
  });
}

} // namespace mgs::codegen
