#pragma once

#include "runtime/Abi.h"

#include <array>

namespace mgs::runtime {

/// A collection as the box that a stencil sweeps.
struct Geometry {
  int64_t rank = 1;
  std::array<int64_t, maxRank> extents{};
  int64_t size;
  bool wraps;

  Geometry(const Stencil &stencil, View view)
      : size(view.size), wraps(view.collection->shape && view.collection->shape->wraps) {
    extents.front() = size;
    if (!stencil.isFlat && size > 0) {
      rank = view.collection->shape->rank;
      extents = std::to_array(view.collection->shape->extents);
    }
  }

  int64_t layers() const { return extents.front(); }
  int64_t layerSize() const { return size / layers(); }
  int64_t width() const { return extents[rank - 1]; }
};

/// A tile of whole layers.
inline Tile tileOf(const void *from, std::byte *to, int64_t begin, int64_t end) {
  return {from, to, begin, end, 0, INT64_MAX, 0, {}, nullptr};
}

inline double instructionsFor(const Stencil &stencil, int64_t elements) {
  return static_cast<double>(elements) * static_cast<double>(stencil.cost) / 64;
}

} // namespace mgs::runtime
