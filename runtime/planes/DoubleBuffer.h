#pragma once

#include "runtime/planes/Sweeper.h"

namespace mgs::runtime {

/// Two copies of the planes that a kernel writes, which take turns to be read and written. The box
/// is cut into bands of layers, each so thick that the kernel reaches no further than the next.
class DoubleBuffer {
public:
  /// The inputs and outputs of a step that reads copy 0, and of one that reads copy 1.
  struct Turn {
    std::vector<SharedPlane> inputs, outputs;
  };

  DoubleBuffer(const Launch &launch, std::array<Turn, 2> both, bool seeksFixpoint);
  DoubleBuffer(const DoubleBuffer &) = delete;
  DoubleBuffer &operator=(const DoubleBuffer &) = delete;
  ~DoubleBuffer() = default;

  int64_t bands = 1;
  /// About how many instructions a whole band takes.
  double bandCost = 0;
  /// Changes are placed among this many columns, and the kernel reaches across `columnMargin`.
  int64_t columns = 1, columnMargin = 0;
  bool wraps = false;
  const bool skipsUnchanged, tracksChanges;

  /// How many steps can follow one another through the bands while those stay in cache.
  int64_t stepsInCache() const;

  /// Sweeps a window of a band of copy `source` into the other copy. False if a check failed.
  bool advance(int64_t source, int64_t band, Window window) const;
  /// The columns of a window in which the bytes of the two copies differ.
  Window difference(int64_t band, Window window) const;

private:
  int64_t bandBegin(int64_t band) const {
    return band == bands ? launch.frame.box.layers() : band * bandLayers;
  }

  const Launch &launch;
  const std::array<Turn, 2> turns;
  const std::array<Sweeper, 2> sweepers;
  int64_t bandLayers = 1, bandBytes = 0;
};

} // namespace mgs::runtime
