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
  SpaceOf space(e, op.operands[0]);
  Position here(e.valueOf(op.operands[1]));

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
  space->forEachNeighbor(here, op.index != 0,
                         [&](Value *index) { neighbors.append(space->copyOfElement(index)); });
  return neighbors.finish().fields();
}

} // namespace mgs::codegen
