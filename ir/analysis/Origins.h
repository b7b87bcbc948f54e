// Which operations may have made a collection.
#pragma once

#include "ir/IR.h"

#include <llvm/ADT/SetVector.h>

namespace mgs::ir {

struct Origin {
  /// The `trans` and `generate` operations whose result it may be.
  llvm::SmallSetVector<const Op *, 4> makers;
  /// Whether it may also come from elsewhere, or the search for it was too long.
  bool mayBeOther = false;
  /// What it may be, if it is a lattice.
  bool mayWrap = false, mayBeBounded = false;
};

/// Follows values back through branches, loops, calls, tuples and globals.
class Origins {
public:
  explicit Origins(const Module &module);

  const Origin &of(const Value *collection);

private:
  Origin search(const Value *collection, bool seeksShape) const;

  /// For a parameter or an operation that only passes values on, where they come from.
  llvm::DenseMap<const Value *, llvm::SmallVector<const Value *, 2>> inflows;
  std::map<const Value *, Origin> known;
};

} // namespace mgs::ir
