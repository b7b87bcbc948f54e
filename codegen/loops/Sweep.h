#pragma once

#include "codegen/loops/Lanes.h"
#include "codegen/loops/Loops.h"
#include "codegen/loops/Tiles.h"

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

/// Whether a layer of the stencil is a single element. See `runtime::ArraySweep`.
bool isFlat(const ir::Op &stencil);

/// Runs the rule of a stencil at each position of a tile, in order.
void sweep(const Application &application, const Tile &tile, SweepOutput &output);

/// The two sweeps of a stencil that changes the length.
void defineGrowth(TileFunctions &functions, const ir::Op &stencil, SweepRecord &record);

/// In a tile's function, the collection that the tile is a part of.
inline View sourceOf(const Tile &tile) { return {tile.from, tile.extras.front()}; }

} // namespace mgs::codegen
