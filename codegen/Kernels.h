// Loops that become functions of their own, for the runtime to call on one tile after another.
#pragma once

#include "codegen/Emitter.h"

#include <array>

namespace mgs::codegen {

static_assert(Topology::maxRank == runtime::maxRank);

/// What a kernel is given. See `runtime::Tile`.
struct Tile {
  Value *record;
  Value *from, *to;
  Value *begin, *end, *firstColumn, *endColumn;
  Fields extras;
};

/// Defines kernels that may emit the regions of an operation.
class Kernels {
public:
  /// Stores the values that the regions use from outside, and the `extras`, in an environment.
  Kernels(Emitter &outer, const ir::Op &op, FieldsRef extras);

  Value *environment = nullptr;

  llvm::Function *define(const char *name, llvm::function_ref<void(Emitter &, const Tile &)> body);

private:
  Emitter &outer;
  SourceLocation location;
  std::vector<ir::Value *> captured;
  /// The extras, then the fields of each captured value.
  Fields fields;
  std::size_t extraCount;
};

/// See `runtime::Stencil`.
struct StencilRecord {
  llvm::Function *kernel = nullptr, *count = nullptr;
  bool isFlat = false;
  std::array<std::int64_t, runtime::maxRank> margins = {};
  std::int64_t cost = 0;
  bool skipsUnchanged = false, blocksSteps = false;
  llvm::Function *bitKernel = nullptr, *boundedBitKernel = nullptr;
  std::int64_t states = 0;

  llvm::Constant *constant(Unit &unit) const;
};

/// A guess at the instructions that `code` takes for 64 elements, `lanes` at a time.
std::int64_t costOf(const ir::Block &code, unsigned lanes);

} // namespace mgs::codegen
