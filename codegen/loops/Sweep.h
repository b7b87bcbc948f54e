#pragma once

#include "codegen/Kernels.h"
#include "codegen/loops/Lanes.h"
#include "codegen/loops/Loops.h"

namespace mgs::codegen {

/// Where the values of a stencil go.
class SweepOutput {
public:
  SweepOutput() = default;
  SweepOutput(const SweepOutput &) = delete;
  SweepOutput &operator=(const SweepOutput &) = delete;
  virtual ~SweepOutput() = default;

  /// How many elements to take at a time; zero for no vectors.
  unsigned lanes = 0;
  /// Whether a position may be swept twice.
  bool isIdempotent = false;

  virtual void put(const Position &position, FieldsRef value) = 0;
  virtual void put(const Position &first, Lanes &evaluated) = 0;
};

/// Whether a layer of the stencil is a single element. See `runtime::Stencil`.
bool isFlat(const ir::Op &stencil);

/// Runs the rule of a stencil at each position of a tile, in order.
void sweep(const Application &application, const Tile &tile, SweepOutput &output);

/// The kernels of a stencil that changes the length.
void defineGrowth(Kernels &kernels, const ir::Op &stencil, StencilRecord &record);
/// The kernels of a stencil that has a circuit.
void defineBitKernels(Kernels &kernels, const ir::Op &stencil, StencilRecord &record);

/// In a kernel of a stencil, the collection that the tile is a part of.
inline View sourceOf(const Tile &tile) { return {tile.from, tile.extras.front()}; }

} // namespace mgs::codegen
