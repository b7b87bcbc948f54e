// Traversing, measuring and copying regions.
#pragma once

#include "ir/Builder.h"

#include <llvm/ADT/SetVector.h>

namespace mgs::ir {

/// Visits each operation, and then those in its regions.
void forEachOp(const Block &block, llvm::function_ref<void(Op &)> visit);
void forEachOp(const Module &module, llvm::function_ref<void(Op &)> visit);

/// Visits the block and each region within it, innermost first.
void forEachBlock(Block &block, llvm::function_ref<void(Block &)> visit);

/// Visits each operand and result, so that it can be replaced.
void forEachUse(Block &block, llvm::function_ref<void(Value *&)> visit);

/// Visits each operation whose result is the block's, with nothing left to do after it.
void forEachTail(const Block &block, llvm::function_ref<void(Op &)> visit);

bool uses(const Block &block, const Value *value);
bool uses(const Op &op, const Value *value);

/// The values, other than constants, that a block uses and does not define.
llvm::SetVector<Value *> freeValues(const Block &block);
inline llvm::SetVector<Value *> freeValues(Op &op) { return freeValues({{&op}, &op}); }
/// The same, for the regions of an operation.
llvm::SetVector<Value *> usedInside(const Op &op);

/// The number of operations, those in regions included.
std::size_t sizeOf(const Block &block);

/// The functions that the phrases can reach, with callees before their callers where possible.
std::vector<Function *> reachableFunctions(const Module &module);

/// Maps values to those that stand for them in a copy.
class Substitution {
public:
  Substitution() = default;
  Substitution(llvm::ArrayRef<Value *> from, llvm::ArrayRef<Value *> to);

  void bind(const Value *from, Value *to) { images[from] = to; }
  bool replaces(const Value *value) const { return images.contains(value); }
  Value *operator()(Value *value) const;
  Values operator()(const Values &values) const;

  /// A copy of the operation with new parameters and no regions, in no block yet.
  Op *copyHead(Module &module, const Op &op);
  /// Appends a copy of the block's operations, and gives the copy's result.
  Value *copyInto(Builder &builder, const Block &block);

private:
  llvm::DenseMap<const Value *, Value *> images;
};

} // namespace mgs::ir
