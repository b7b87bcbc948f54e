// From the IR to kernels. Code can run as a kernel exactly when it lowers; otherwise these say why
// not.
#pragma once

#include "ir/kernel/Kernel.h"

namespace mgs::ir::kernel {

/// What a kernel over planes may take for granted.
struct Assumptions {
  bool wraps = false;
  /// The range of an int field of a collection that is read. Without this, any int may come.
  std::function<Range(const Value *collection, std::size_t field)> rangeOfInput = {};

  struct Wanted {
    Range range;
    /// Whether to check that the values fit it. Otherwise it serves only if they are known to.
    bool isChecked;
  };
  /// The range in which to store an int field of the result.
  std::function<std::optional<Wanted>(std::size_t field)> rangeOfOutput = {};
};

using Outcome = std::variant<Kernel, std::string>;

/// Lowers a `trans` that keeps the length, a fold over a collection, or the `generate` of a
/// lattice.
Outcome lowerForPlanes(Module &module, const Op &op, const Assumptions &assumptions);

/// Lowers one region of `owner` for consecutive elements of an array. The `varying` values have one
/// for each lane. Every neighbour is taken to exist. The outputs are the fields of the result.
Outcome lowerForArray(const Op &owner, const Block &region, llvm::ArrayRef<const Value *> varying);

/// The collection that a `trans` or fold runs over, as its regions know it. Null for `generate`.
const Value *selfOf(const Op &op);

} // namespace mgs::ir::kernel
