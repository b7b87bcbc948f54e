#include "codegen/Positions.h"

namespace mgs::codegen {
namespace {

void checkLength(Emitter &e, const ir::Op &op) {
  Value *replaced = e.scalarOf(op.operands[0]);
  Value *matched = e.scalarOf(op.operands[1]);
  e.whenRare(e.CreateICmpNE(replaced, matched), [&] {
    e.raise(MGS_RUNTIME(mgs_length_error), {e.unit.place(op.location), e.integer(op.index), matched,
                                            replaced, shapeOf(e, View(e.valueOf(op.operands[2]))),
                                            Position(e.valueOf(op.operands[3])).index});
  });
}

View around(Emitter &e, const ir::Op &op, const Position &here) {
  View self(e.valueOf(op.operands[0]));
  Value *reach = e.scalarOf(op.operands[2]);
  // One comma leads to all of a set or bag, as a window of its size would.
  if (op.operands[0]->type->isSetOrBag())
    reach = e.CreateSelect(e.isZero(reach), reach, self.size);
  return e.call(MGS_RUNTIME(mgs_around), {self.collection, self.size, here.index, reach,
                                          e.unit.describeElements(op.type->content())});
}

/// A loop that passes a position to a function allows for steps in the topology's directions only.
bool mayPassMargin(const Emitter &e, const ir::Op &op) {
  const ir::Value *self = op.operands[0];
  return op.offset && !e.spaces.contains(self) &&
         llvm::none_of(self->type->topology->directions,
                       [&](const Direction &direction) { return direction.offset == *op.offset; });
}

} // namespace

SpaceOf::SpaceOf(Emitter &emitter, const ir::Value *self) : space(emitter.spaces.lookup(self)) {
  if (!space) {
    owned = Space::of(emitter, self->type, View(emitter.valueOf(self)));
    space = owned.get();
  }
}

Fields emitPositionOp(Emitter &e, const ir::Op &op) {
  if (op.is(ir::Opcode::CheckLength)) {
    checkLength(e, op);
    return {};
  }
  Position here(e.valueOf(op.operands[1]));
  if (op.is(ir::Opcode::Index))
    return {here.index};
  if (op.is(ir::Opcode::Around))
    return around(e, op, here).fields();
  if (mayPassMargin(e, op))
    for (Position::Axis &axis : here.axes)
      axis.isInside = e.getFalse();
  SpaceOf space(e, op.operands[0]);

  switch (op.opcode) {
    using enum ir::Opcode;
  case HasNeighbor: return {space->step(here, *op.offset).exists};
  case Neighbor: return space->elements.load(space->step(here, *op.offset).position.index);
  case IsNeighbor: {
    Step step = space->step(here, *op.offset);
    Position other(e.valueOf(op.operands[2]));
    return {e.CreateAnd(step.exists, e.CreateICmpEQ(step.position.index, other.index))};
  }
  case Coordinate: return {here.axes.empty() ? here.index : here.axes[op.index].coordinate};
  default: break;
  }
  constexpr std::int64_t usualNeighbors = 8;
  Appender neighbors(e, op.type->content(), e.integer(usualNeighbors), Appender::Capacity::Guess);
  space->forEachNeighbor(here, op.is(ir::Mode::Moore),
                         [&](Value *index) { neighbors.append(space->copyOfElement(index)); });
  return neighbors.finish().fields();
}

} // namespace mgs::codegen
