// Loops over arrays that become functions of their own, for the runtime to call on one tile after
// another.
#pragma once

#include "codegen/Emitter.h"

#include <array>

namespace mgs::codegen {

static_assert(Topology::maxRank == runtime::maxRank);

/// What such a function is given. See `runtime::Tile`.
struct Tile {
  Value *from, *to;
  Value *begin, *end;
  Fields extras;
};

/// Defines functions that may emit the regions of an operation.
class TileFunctions {
public:
  /// Stores the values that the regions use from outside, and the `extras`, in an environment.
  TileFunctions(Emitter &outer, const ir::Op &op, FieldsRef extras);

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

/// See `runtime::ArraySweep`.
struct SweepRecord {
  llvm::Function *write = nullptr, *count = nullptr;
  bool isFlat = false;
  std::int64_t cost = 0;

  llvm::Constant *constant(Unit &unit) const;
};

/// A guess at the instructions that `code` takes for 64 elements, `lanes` at a time.
std::int64_t costOf(const ir::Block &code, unsigned lanes);

} // namespace mgs::codegen
