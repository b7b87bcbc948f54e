#pragma once

#include "ir/IR.h"

#include <llvm/IR/ConstantRange.h>

namespace mgs::ir {

/// Bounds on int values, from how they are computed. They hold on every path.
class Ranges {
public:
  llvm::ConstantRange of(const Value *value);

  /// The number of bits that hold the value in two's complement.
  unsigned signedBits(const Value *value) { return of(value).getMinSignedBits(); }

private:
  llvm::ConstantRange compute(const Op &op);

  llvm::DenseMap<const Value *, std::optional<llvm::ConstantRange>> known;
};

} // namespace mgs::ir
