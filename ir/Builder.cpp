#include "ir/Builder.h"

#include <utility>

namespace mgs::ir {

Op *Builder::add(Opcode opcode, const Type *type, Values operands, const Attributes &attributes) {
  return block->ops.emplace_back(
      module.newOp(opcode, type, std::move(operands), location, attributes));
}

Block Builder::region(Body body) {
  Block inner;
  Block *outer = std::exchange(block, &inner);
  inner.result = body();
  block = outer;
  return inner;
}

Value *Builder::addParameter(Op &op, const Type *type) {
  return op.parameters.emplace_back(module.newParameter(type));
}

Value *Builder::compute(Opcode opcode, Values operands) {
  const Type *type = operands.front()->type;
  return add(opcode, type, std::move(operands));
}

Value *Builder::test(Opcode comparison, Value *left, Value *right) {
  return add(comparison, types.boolean, {left, right});
}

Value *Builder::same(Value *left, Value *right) {
  if (left->type == types.real) {
    left = add(Opcode::Rank, types.integer, {left});
    right = add(Opcode::Rank, types.integer, {right});
  }
  return test(Opcode::Equal, left, right);
}

Value *Builder::ifElse(Value *condition, Body whenTrue, Body whenFalse) {
  Op *op = add(Opcode::If, nullptr, {condition});
  op->regions.push_back(region(whenTrue));
  op->regions.push_back(region(whenFalse));
  op->type = op->regions.front().result->type;
  return op;
}

Value *Builder::andAlso(Value *first, Body second) {
  return first->equals(true) ? second() : ifElse(first, second, [&] { return boolean(false); });
}

Value *Builder::orElse(Value *first, Body second) {
  return ifElse(first, [&] { return boolean(true); }, second);
}

void Builder::require(Value *condition, const Complaint &complaint, const Values &details) {
  add(Opcode::Require, types.unit, {condition}, {.complaint = &complaint})
      ->operands.append(details);
}

Value *Builder::tuple(const Values &items) {
  std::vector<const Type *> parts;
  for (const Value *item : items)
    parts.push_back(item->type);
  return add(Opcode::Tuple, types.tuple(std::move(parts)), items);
}

Value *Builder::project(Value *tuple, std::size_t index) {
  return add(Opcode::Project, tuple->type->parts[index], {tuple},
             {.index = static_cast<std::int64_t>(index)});
}

Value *Builder::payload(Value *data, std::size_t constructor) {
  return add(Opcode::Payload, data->type->payloads[constructor], {data},
             {.index = static_cast<std::int64_t>(constructor)});
}

Value *Builder::apply(Value *closure, Value *argument) {
  return add(Opcode::Apply, closure->type->parts[1], {closure, argument});
}

Value *Builder::first(Value *collection) {
  return add(Opcode::First, collection->type->content(), {collection});
}

void Builder::requireFull(Value *collection) {
  Value *occupied = size(collection);
  Value *positions = add(Opcode::Positions, types.integer, {collection});
  require(test(Opcode::Equal, occupied, positions), vacatedCells, {occupied, positions});
}

Value *Builder::extent(Value *box, std::int64_t axis) {
  return box->type->isSeq() ? size(box)
                            : add(Opcode::Extent, types.integer, {box}, {.index = axis});
}

Value *Builder::cell(Value *box, llvm::ArrayRef<Value *> coordinates, bool mayLieOutside) {
  Op *op = add(Opcode::Cell, box->type->content(), {box},
               {.mode = mayLieOutside ? Mode::Wrapping : Mode::Plain});
  llvm::append_range(op->operands, coordinates);
  return op;
}

Value *Builder::ask(Opcode question, const Values &place, const Offset &offset) {
  const Type *type = question == Opcode::Neighbor ? place.front()->type->content() : types.boolean;
  return add(question, type, place, {.offset = module.keep(offset)});
}

Op *Builder::fold(Value *initial, const Values &source, Step step, bool stopsAtTrue) {
  const Type *over = source.front()->type;
  Opcode opcode = over == types.integer ? Opcode::FoldRange
                  : source.size() == 1  ? Opcode::Fold
                                        : Opcode::FoldNeighbors;
  Op *op = add(opcode, initial->type, {initial},
               {.mode = stopsAtTrue ? Mode::StopsAtTrue : Mode::Plain});
  op->operands.append(source);
  Value *total = addParameter(*op, initial->type);
  Value *element = addParameter(*op, over == types.integer ? over : over->content());
  op->regions.push_back(region([&] { return step(total, element); }));
  return op;
}

} // namespace mgs::ir
