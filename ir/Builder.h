#pragma once

#include "ir/IR.h"

#include <llvm/ADT/STLFunctionalExtras.h>

namespace mgs::ir {

/// Appends operations to a block.
class Builder {
public:
  /// Appends the operations of a region and gives its result.
  using Body = llvm::function_ref<Value *()>;

  explicit Builder(Module &module) : module(module), types(module.types) {}

  Module &module;
  TypeTable &types;
  Block *block = nullptr;
  SourceLocation location;

  Op *add(Opcode opcode, const Type *type, Values operands = {}, const Attributes &attributes = {});
  /// Runs `body` with a new block as the current one.
  Block region(Body body);
  Value *addParameter(Op &op, const Type *type);

  Value *unit() { return module.constant(Unit{}); }
  Value *boolean(bool value) { return module.constant(value); }
  Value *integer(std::int64_t value) { return module.constant(value); }

  /// An operation whose result has the type of its first operand.
  Value *compute(Opcode opcode, Values operands);
  Value *test(Opcode comparison, Value *left, Value *right);
  /// Equality in the total order, which differs from `equal` on floats.
  Value *same(Value *left, Value *right);
  Value *negation(Value *condition) { return compute(Opcode::Not, {condition}); }
  Value *ifElse(Value *condition, Body whenTrue, Body whenFalse);
  Value *andAlso(Value *first, Body second);
  Value *orElse(Value *first, Body second);
  void require(Value *condition, const Complaint &complaint, const Values &details = {});

  Value *tuple(const Values &items);
  Value *project(Value *tuple, std::size_t index);
  Value *payload(Value *data, std::size_t constructor);
  Value *apply(Value *closure, Value *argument);

  Value *size(Value *collection) { return add(Opcode::Size, types.integer, {collection}); }
  Value *isEmpty(Value *collection) { return test(Opcode::Equal, size(collection), integer(0)); }
  Value *first(Value *collection);
  Value *rest(Value *collection) { return compute(Opcode::Drop, {collection, integer(1)}); }
  /// Raises the structural error for a lattice or graph that has vacated cells.
  void requireFull(Value *collection);

  // A box is a lattice or a sequence.
  Value *extent(Value *box, std::int64_t axis);
  Value *within(Value *box, std::int64_t axis, Value *coordinate) {
    return add(Opcode::Within, types.boolean, {box, coordinate}, {.index = axis});
  }
  Value *wraps(Value *box) { return add(Opcode::Wraps, types.boolean, {box}); }
  Value *cell(Value *box, llvm::ArrayRef<Value *> coordinates, bool mayLieOutside);

  /// Asks about the neighbour at `offset`. `place` starts with `self` and a position.
  Value *ask(Opcode question, const Values &place, const Offset &offset);

  using Step = llvm::function_ref<Value *(Value *total, Value *element)>;
  /// Folds a collection, a count, or a collection's neighbours at a position, as `source` holds.
  Op *fold(Value *initial, const Values &source, Step step, bool stopsAtTrue = false);
};

} // namespace mgs::ir
