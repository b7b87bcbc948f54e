#pragma once

#include "codegen/topology/Space.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {

/// Positions in a box, in row-major order, whose neighbours lie at fixed offsets.
/// Sequences and lattices are boxes, and a stencil works on any of them.
class Box : public Space {
public:
  /// One for each axis. The last axis runs along a row.
  Fields extents;
  Value *wraps;

  Box(Code &code, const ir::Type *type, View view, Fields extents, Value *wraps);

  Position positionAt(Value *index) override;
  void forEachPosition(llvm::function_ref<void(const Position &)> visit) override;
  Step step(const Position &from, const Offset &offset) override;
  void forEachNeighbor(const Position &of, bool moore,
                       llvm::function_ref<void(Value *)> visit) override;

  /// Visits the first position of each row whose first coordinate is from `begin` up to `end`.
  /// A box of one axis is one row.
  void forEachRow(Value *begin, Value *end, llvm::function_ref<void(const Position &)> visit);
  /// Whether every offset of the footprint leads from the row to another, across no edge.
  Value *isInnerRow(const Position &row, const ir::Footprint &footprint);
  /// The position at `column` in the row that starts at `row`.
  Position along(const Position &row, Value *column, Value *isInside);

protected:
  /// The offsets of these directions, one after another.
  Value *tableOf(llvm::ArrayRef<unsigned> directions);
  Fields offsetIn(Value *table, Value *number);
  /// A step by an offset that is known only at run time.
  Step stepBy(const Position &from, FieldsRef offset);

private:
  /// `wrap` gives the coordinate that lies past an edge, as if the box wrapped.
  Step stepBy(const Position &from, FieldsRef offset,
              llvm::function_ref<Value *(std::size_t axis, Value *outside)> wrap);
  Value *wrapByDivision(std::size_t axis, Value *outside);
  void forEachRowFrom(const Position &outer, Value *begin, Value *end,
                      llvm::function_ref<void(const Position &)> visit);

  Fields strides;
};

} // namespace mgs::codegen
