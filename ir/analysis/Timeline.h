// When each operation of a function runs, relative to the others, for passes that move code.
#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Knows only the operations that the function had when it was made.
class Timeline {
public:
  explicit Timeline(const Function &function);

  /// Whether something that `from` reads may be updated in place after it, up to and including
  /// `to`. Moving `from` there would turn that update into a copy.
  bool updatesInputBetween(Op &from, const Op &to) const;

  /// Whether `to` lies in a loop that `from` does not.
  bool repeatsMore(const Op &to, const Op &from) const;

private:
  struct Moment {
    std::size_t end = 0;
    /// The regions around it that borrow what they use, and those that may run many times.
    unsigned borrowing = 0, repeating = 0;
  };

  void walk(const Block &block, Moment around);

  std::size_t clock = 0;
  llvm::DenseMap<const Value *, Moment> moments;
  /// For each value, the times at which it or a part of it is consumed, ascending.
  llvm::DenseMap<const Value *, llvm::SmallVector<std::size_t, 1>> updates;
};

} // namespace mgs::ir
