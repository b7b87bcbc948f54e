#include "codegen/Folds.h"

#include "codegen/Positions.h"
#include "codegen/kernel/Launch.h"
#include "codegen/loops/Lanes.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::codegen {
namespace {

using ir::Opcode;
using Visit = llvm::function_ref<void(FieldsRef)>;

/// A tally is read a piece at a time, so that a fold over a huge counted bag takes no memory.
void forEachOfSetOrBag(Emitter &e, const ir::Type *type, View view, Visit visit) {
  constexpr std::uint64_t pieceBytes = 256;
  const Layout &layout = e.layoutOf(type->content());
  std::uint64_t capacity = llvm::divideCeil(pieceBytes, layout.size);
  Value *buffer = e.stackBytes(capacity * layout.size);
  Variable left(e, view.size);
  e.loop([&](Label exit) {
    e.jumpIf(e.isZero(*left), exit);
    Value *end = e.read(view.collection, MGS_MEMBER(Collection, end));
    Fields piece = e.choose(
        e.isZero(end),
        [&]() -> Fields {
          return {buffer, e.call(MGS_RUNTIME(mgs_peek),
                                 {view.collection, *left, buffer, e.getInt64(capacity)})};
        },
        [&]() -> Fields { return {e.element(end, e.CreateNeg(*left), layout.size), *left}; });
    e.forRange(piece[1], [&](Value *index) { visit(Array{e, layout, piece[0]}.load(index)); });
    left.set(e.subtract(*left, piece[1]));
  });
}

/// Visits each distinct value of a bag, with its count.
void forEachRun(Emitter &e, const ir::Type *type, View view,
                llvm::function_ref<void(FieldsRef, Value *)> visit) {
  Variable left(e, view.size);
  e.loop([&](Label exit) {
    e.jumpIf(e.isZero(*left), exit);
    Value *first = e.call(MGS_RUNTIME(mgs_first), {view.collection, *left});
    Value *count = e.call(MGS_RUNTIME(mgs_occurrences), {first, view.collection, *left});
    visit(e.load(e.layoutOf(type->content()), first), count);
    left.set(e.subtract(*left, count));
  });
}

/// Whether a fold can go by the counts of its bag.
Value *goesByCounts(Emitter &e, const ir::Op &fold) {
  if (!fold.plan.inBulk)
    return e.getFalse();
  return e.isZero(
      e.read(View(e.valueOf(fold.operands[1])).collection, MGS_MEMBER(Collection, end)));
}

/// `exists` and its kin, a vector at a time. The last vector is partial, which takes masked loads.
Value *searchInVectors(Emitter &e, const ir::Op &fold) {
  const ir::Value *source = fold.operands[1];
  View view(e.valueOf(source));
  Array elements = elementsOf(e, source->type, view);
  unsigned count = Lanes::countFor(e, source->type->content());
  Variable found(e, e.scalarOf(fold.operands[0]));
  Variable next(e, e.integer(0));
  e.loop([&](Label exit) {
    Value *left = e.subtract(view.size, *next);
    e.jumpIf(e.CreateOr(*found, e.CreateICmpSLE(left, e.integer(0))), exit);
    Lanes lanes(e, fold, count);
    lanes.valid = lanes.leading(left, count);
    e.bind(fold.parameters[0], e.getFalse());
    lanes.bind(fold.parameters[1], lanes.load(elements, *next, left));
    found.set(lanes.any(e.CreateAnd(lanes.valid, lanes.evaluate(fold.regions.front()).front())));
    next.increment(count);
  });
  return *found;
}

void forEachFolded(Emitter &e, const ir::Op &op, Visit visit) {
  const ir::Value *source = op.operands[1];
  if (op.is(Opcode::FoldRange)) {
    e.forRange(e.scalarOf(source), [&](Value *index) { visit(index); });
  } else if (op.is(Opcode::FoldNeighbors)) {
    SpaceOf space(e, source);
    space->forEachNeighbor(Position(e.valueOf(op.operands[2])), false,
                           [&](Value *index) { visit(space->elements.load(index)); });
  } else if (op.is(Opcode::FoldCells)) {
    const std::unique_ptr<Space> space = Space::of(e, source->type, View(e.valueOf(source)));
    llvm::SaveAndRestore inFold(e.spaces);
    e.spaces[source] = space.get();
    space->forEachPosition([&](const Position &position) {
      e.bind(op.parameters[2], position.fields());
      visit(space->elements.load(position.index));
    });
  } else if (View view(e.valueOf(source)); source->type->isSetOrBag()) {
    forEachOfSetOrBag(e, source->type, view, visit);
  } else {
    forEachElement(e, source->type, view, visit);
  }
}

Fields foldInOrder(Emitter &e, const ir::Op &op) {
  if (op.plan.is<ir::SweepLoop>() && e.unit.target.hasAvx512())
    return {searchInVectors(e, op)};
  Variable state(e, e.valueOf(op.operands.front()));
  e.escapable([&](Label exit) {
    auto stopIfTrue = [&] { e.jumpIf(op.is(ir::Mode::StopsAtTrue) ? *state : e.getFalse(), exit); };
    stopIfTrue();
    auto step = [&](FieldsRef element) {
      e.bind(op.parameters[0], state.get());
      e.bind(op.parameters[1], element);
      state.set(e.emit(op.regions.front()));
      stopIfTrue();
    };
    e.when(goesByCounts(e, op), [&] {
      forEachRun(e, op.operands[1]->type, View(e.valueOf(op.operands[1])),
                 [&](FieldsRef element, Value *count) {
                   Value *before = *state;
                   step(element);
                   if (!op.is(ir::Mode::StopsAtTrue))
                     state.set(
                         e.CreateAdd(before, e.CreateMul(e.CreateSub(*state, before), count)));
                 });
      e.jump(exit);
    });
    forEachFolded(e, op, step);
  });
  return state.get();
}

} // namespace

Fields emitFold(Emitter &e, const ir::Op &op) {
  return op.plan.kernels ? foldByKernels(e, op, [&] { return foldInOrder(e, op); })
                         : foldInOrder(e, op);
}

} // namespace mgs::codegen
