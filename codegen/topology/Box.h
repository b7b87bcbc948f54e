#pragma once

#include "codegen/topology/Space.h"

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
  Step step(const Position &from, unsigned direction) override;
  Step stepBack(const Position &to, unsigned direction) override;
  void forEachNeighbor(const Position &of, bool moore,
                       llvm::function_ref<void(Value *)> visit) override;

  /// Visits the first position of each row.
  void forEachRow(llvm::function_ref<void(const Position &)> visit);
  /// The position at `column` in the row that starts at `row`.
  Position along(const Position &row, Value *column, Value *isInside);

protected:
  /// `wrap` gives the coordinate that lies past an edge, as if the box wrapped.
  Step stepBy(const Position &from, FieldsRef offset,
              llvm::function_ref<Value *(std::size_t axis, Value *outside)> wrap);
  Value *wrapByDivision(std::size_t axis, Value *outside);

private:
  Step stepByConstant(const Position &from, const Offset &offset);
  void forEachRowFrom(const Position &outer, llvm::function_ref<void(const Position &)> visit);

  Fields strides;
};

} // namespace mgs::codegen
