// The loops of a kernel over a `runtime::Patch`: row by row, and a vector at a time.
#pragma once

#include "codegen/kernel/Environment.h"
#include "runtime/KernelAbi.h"

namespace mgs::codegen {

class Patch {
public:
  /// `lanes` is the number of cells in a vector.
  Patch(Emitter &emitter, const Kernel &kernel, unsigned lanes, Value *record);

  Emitter &e;
  const Kernel &kernel;
  const unsigned lanes;
  Value *const record;
  Fields extents, margins, strides;
  /// The first cell of the plane of each of the kernel's inputs that is live, and of each output
  /// that is not kept.
  std::map<std::size_t, Value *> inputs;
  Fields outputs;

  // These describe the vector in hand.
  /// Of its first lane.
  Fields coordinates;
  /// Whether no offset of the kernel crosses an edge, and every lane is a cell.
  bool isInterior = false;

  /// With `splitsInterior`, `body` is emitted twice, once for the interior. `beginRow`, if there is
  /// one, sees the first vector of each row before `body` does.
  void forEachVector(bool splitsInterior, Code::Action body, Code::Action beginRow = nullptr);

  /// From the first cell of a plane to that of the row at these offsets, in cells.
  Value *rowAt(FieldsRef offsets = {}) const;
  Value *column() const { return coordinates.back(); }
  /// The cells of the row from the first lane on.
  Value *remaining() const { return e.subtract(extents.back(), column()); }
  /// The place of the first lane in the collection's order.
  Value *position() const;
  Value *total(std::size_t index) const;

private:
  void forEachRow(Code::Action body);
  Value *reachOn(std::size_t axis) const;
  Value *perAxis(Member member, std::size_t axis) const;
};

/// How many cells the kernel takes at a time on this processor.
unsigned lanesOf(const Kernel &kernel, const Target &target);

// These emit the body of `runtime::Kernel::sweep`, given its environment and patch.
void sweepVectors(Emitter &e, const Kernel &kernel, Value *environment, Value *record,
                  Label failure);
void sweepBits(Emitter &e, const Kernel &kernel, Value *environment, Value *record, Label failure);

/// Any function of three vectors of bits. Bit `a + 2b + 4c` of the table is its value.
Value *emitGate(Code &code, std::uint8_t table, const std::array<Value *, 3> &in);

} // namespace mgs::codegen
