#include "codegen/topology/Box.h"

namespace mgs::codegen {

Box::Box(Code &code, const ir::Type *type, View view, Fields extents, Value *wraps)
    : Space(code, type, view), extents(std::move(extents)), wraps(wraps),
      strides(topology.rank, code.integer(1)) {
  for (std::size_t axis = topology.rank - 1; axis > 0; --axis)
    strides[axis - 1] = code.CreateNSWMul(strides[axis], this->extents[axis]);
}

Position Box::positionAt(Value *index) {
  Position position(index);
  position.axes.resize(topology.rank, {nullptr, code.getFalse()});
  for (std::size_t axis = topology.rank - 1; axis > 0; --axis) {
    position.axes[axis].coordinate = code.CreateURem(index, extents[axis]);
    index = code.CreateUDiv(index, extents[axis]);
  }
  position.axes.front().coordinate = index;
  return position;
}

void Box::forEachRow(Value *begin, Value *end, llvm::function_ref<void(const Position &)> visit) {
  forEachRowFrom(Position(code.integer(0)), begin, end, visit);
}

void Box::forEachRowFrom(const Position &outer, Value *begin, Value *end,
                         llvm::function_ref<void(const Position &)> visit) {
  std::size_t axis = outer.axes.size();
  Position inner = outer;
  inner.axes.push_back({code.integer(0), code.getFalse()});
  if (axis + 1 == topology.rank) {
    visit(inner);
    return;
  }
  code.forRange(begin, end, [&](Value *coordinate) {
    inner.axes.back().coordinate = coordinate;
    inner.index = code.add(outer.index, code.CreateNSWMul(coordinate, strides[axis]));
    forEachRowFrom(inner, code.integer(0), extents[axis + 1], visit);
  });
}

Value *Box::isInnerRow(const Position &row, const ir::Footprint &footprint) {
  Value *isInner = code.getTrue();
  for (std::size_t axis = 0; axis + 1 < row.axes.size(); ++axis) {
    Value *coordinate = row.axes[axis].coordinate;
    if (std::int64_t before = footprint.reach(axis, -1))
      isInner = code.CreateAnd(code.CreateICmpSGE(coordinate, code.integer(before)), isInner);
    if (std::int64_t after = footprint.reach(axis, 1))
      isInner =
          code.CreateAnd(code.CreateICmpSLT(coordinate, code.add(extents[axis], -after)), isInner);
  }
  return isInner;
}

Position Box::along(const Position &row, Value *column, Value *isInside) {
  Position position = row;
  position.index = code.add(row.index, column);
  position.axes.back() = {column, isInside};
  return position;
}

void Box::forEachPosition(llvm::function_ref<void(const Position &)> visit) {
  forEachRow(code.integer(0), extents.front(), [&](const Position &row) {
    code.forRange(extents.back(),
                  [&](Value *column) { visit(along(row, column, code.getFalse())); });
  });
}

Step Box::stepBy(const Position &from, FieldsRef offset,
                 llvm::function_ref<Value *(std::size_t, Value *)> wrap) {
  Step step{code.getTrue(), from};
  for (auto [axis, distance] : llvm::enumerate(offset)) {
    auto &[coordinate, isInside] = step.position.axes[axis];
    if (distance == code.integer(0))
      continue;
    Value *target = code.add(coordinate, distance);
    Value *moved = distance;
    if (isInside != code.getTrue()) {
      Value *within = code.CreateICmpULT(target, extents[axis]);
      step.exists = code.CreateAnd(code.CreateOr(within, wraps), step.exists);
      Value *straight = target;
      std::size_t thisAxis = axis;
      target = code.choose(
                       within, [&] { return Fields{straight}; },
                       [&] { return Fields{wrap(thisAxis, straight)}; })
                   .front();
      moved = code.subtract(target, coordinate);
    }
    step.position.index = code.add(step.position.index, code.CreateNSWMul(moved, strides[axis]));
    coordinate = target;
    isInside = code.getFalse();
  }
  return step;
}

Value *Box::wrapByDivision(std::size_t axis, Value *outside) {
  Value *remainder = code.CreateSRem(outside, extents[axis]);
  return code.CreateSelect(code.CreateIsNeg(remainder), code.add(remainder, extents[axis]),
                           remainder);
}

Step Box::step(const Position &from, const Offset &offset) {
  Fields distances;
  for (std::int64_t distance : offset)
    distances.push_back(code.integer(distance));
  return stepBy(from, distances, [&](std::size_t axis, Value *outside) -> Value * {
    if (offset[axis] == 1 || wraps == code.getFalse())
      return code.integer(0);
    return offset[axis] == -1 ? code.add(extents[axis], -1) : wrapByDivision(axis, outside);
  });
}

Value *Box::tableOf(llvm::ArrayRef<unsigned> directions) {
  std::vector<std::int64_t> table;
  for (unsigned direction : directions)
    llvm::append_range(table, topology.directions[direction].offset);
  return code.unit.integers(table);
}

Fields Box::offsetIn(Value *table, Value *number) {
  Layout offset(std::vector<Field>(topology.rank, {code.getInt64Ty()}));
  return Array{code, offset, table}.load(number);
}

Step Box::stepBy(const Position &from, FieldsRef offset) {
  return stepBy(from, offset,
                [&](std::size_t axis, Value *outside) { return wrapByDivision(axis, outside); });
}

void Box::forEachNeighbor(const Position &of, bool moore, llvm::function_ref<void(Value *)> visit) {
  const std::vector<unsigned> &directions = moore ? topology.moore : topology.neighbors;
  auto take = [&](const Step &neighbor) {
    code.when(neighbor.exists, [&] { visit(neighbor.position.index); });
  };
  if (directions.size() <= ir::fewDirections) {
    for (unsigned direction : directions)
      take(step(of, topology.directions[direction].offset));
    return;
  }
  Value *table = tableOf(directions);
  code.forRange(code.getInt64(directions.size()),
                [&](Value *number) { take(stepBy(of, offsetIn(table, number))); });
}

} // namespace mgs::codegen
