#pragma once

#include "codegen/Emitter.h"
#include "codegen/topology/Space.h"
#include "ir/analysis/Ranges.h"

namespace mgs::codegen {

/// Evaluates regions of a rule on several neighbouring elements at once, one in each lane of a
/// vector. A position stands for that of the first lane. The planner has checked that it can be
/// done.
class Lanes {
public:
  /// The k-th value that the lanes have emitted, and which of them have.
  struct Slot {
    Fields value;
    Value *mask;
  };

  Lanes(Emitter &emitter, unsigned count);

  /// As many lanes as fill one vector with the widest field of these types.
  static unsigned countFor(Code &code, llvm::ArrayRef<const ir::Type *> types);

  Emitter &e;
  const unsigned count;
  /// The lanes that the code applies to.
  Value *active;
  /// The lanes that would have raised an error. Their results mean nothing.
  Value *failed;
  std::vector<Slot> slots;

  Fields evaluate(const ir::Block &block);

  /// A vector as it is, or a scalar in every lane.
  Value *spread(Value *value);
  Value *any(Value *mask);
  /// With `available`, it touches no more elements than that, and the other lanes hold zeros.
  Fields load(const Array &array, Value *index, Value *available = nullptr);
  /// The mask of the first lanes, of `total`.
  Value *leading(Value *number, unsigned total);
  void store(const Array &array, Value *index, FieldsRef value);
  /// The mask as an integer with a bit for each lane, in 64 bits.
  Value *bitsOf(Value *mask);

private:
  Fields evaluate(const ir::Op &op);
  Value *arithmetic(const ir::Op &op);
  Value *divide(const ir::Op &op, Value *dividend, Value *divisor);
  Value *isMultiple(Value *dividend, Value *divisor);
  Fields branch(const ir::Op &op);
  Fields gather(const ir::Op &op);
  void emit(FieldsRef value);
  void failUnless(Value *condition);

  unsigned bitsFor(llvm::ArrayRef<const ir::Value *> values);
  Value *narrow(Value *value, unsigned bits);
  Value *widen(Value *value);

  ir::Ranges ranges;
  std::size_t nextSlot = 0;
};

} // namespace mgs::codegen
