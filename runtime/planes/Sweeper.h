// Calling a kernel on parts of given planes.
#pragma once

#include "runtime/planes/Plane.h"
#include "runtime/planes/Schedule.h"

#include <span>

namespace mgs::runtime {

/// A kernel with its environment, and the frame that all its planes have.
struct Launch {
  const Kernel &kernel;
  const void *environment;
  Frame frame;
  /// What the ghosts of the outputs get, while their layers are in cache.
  Ghosts ghosts;

  /// About how many instructions a layer takes.
  double layerCost() const;
  /// Layers are shared out in multiples of this many.
  int64_t layerStep() const { return frame.box.rank == 1 ? frame.padding.lanes : 1; }
};

class Sweeper {
public:
  /// The planes must outlive it.
  Sweeper(const Launch &launch, std::span<const SharedPlane> inputs,
          std::span<const SharedPlane> outputs);

  /// Returns false if a check failed. A margin that was too narrow is noted in the kernel's memory.
  bool sweep(int64_t firstLayer, int64_t endLayer, Window columns, int64_t *totals = nullptr) const;

  /// The whole box, on as many threads as pay.
  bool sweepAll() const;
  bool reduce(std::span<int64_t> totals) const;

private:
  int64_t threads() const;
  /// One of `parts` equal shares of the layers.
  bool sweepShare(int64_t part, int64_t parts, int64_t *totals) const;

  const Launch &launch;
  std::span<const SharedPlane> outputs;
  std::vector<std::byte *> firstCells;
  Patch common{};
  int64_t layerBytes = 0;
};

} // namespace mgs::runtime
