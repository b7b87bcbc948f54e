// Ghost cells hold what lies across an edge, so that a neighbour is a load at a fixed distance.
#include "runtime/Objects.h"
#include "runtime/planes/Plane.h"

#include <algorithm>

namespace mgs::runtime {
namespace {

int64_t wrapped(int64_t coordinate, int64_t extent) {
  if (-extent <= coordinate && coordinate < 2 * extent)
    return coordinate < 0 ? coordinate + extent : coordinate - extent;
  return (coordinate % extent + extent) % extent;
}

/// Fills the ghosts of one plane, or one digit of bit planes.
class GhostFiller {
public:
  GhostFiller(const Plane &plane, Ghosts kind)
      : plane(plane), frame(plane.frame), rank(frame.box.rank), width(frame.box.width()),
        margin(frame.padding.margins[rank - 1]), copies(kind == Ghosts::FarSide) {}

  /// A slice is everything at given coordinates on the axes before `axis`.
  void fillSlice(std::byte *slice, int64_t axis, int64_t first, int64_t end) const {
    if (rank == 1) {
      // The last cells overhang onto the ghosts after them, so either end fills both.
      if (end == width || (first == 0 && copies))
        fillRows(slice, 1, 0);
      return;
    }
    const int64_t stride = plane.bytesOf(frame.strides[axis]);
    if (axis == rank - 2)
      fillRows(slice + first * stride, end - first, stride);
    for (int64_t index = first; axis < rank - 2 && index < end; ++index)
      fillSlice(slice + index * stride, axis + 1, 0, frame.box.extents[axis + 1]);

    int64_t before = frame.lead;
    for (int64_t inner = axis + 1; inner + 1 < rank; ++inner)
      before += frame.padding.margins[inner] * frame.strides[inner];
    std::byte *whole = slice - plane.bytesOf(before);
    const int64_t extent = frame.box.extents[axis];
    for (int64_t depth = 1; depth <= frame.padding.margins[axis]; ++depth)
      for (int64_t ghost : {-depth, extent - 1 + depth}) {
        const int64_t source = wrapped(ghost, extent);
        // Zeros belong to the nearest layer, which is the one that reads them.
        const int64_t owner = copies ? source : std::clamp<int64_t>(ghost, 0, extent - 1);
        if (owner < first || owner >= end)
          continue;
        if (copies)
          std::memcpy(whole + ghost * stride, whole + source * stride, stride);
        else
          std::memset(whole + ghost * stride, 0, stride);
      }
  }

private:
  void fillRows(std::byte *row, int64_t count, int64_t stride) const {
    switch (plane.format.bytes) {
    case 0: fillBitRows(reinterpret_cast<uint64_t *>(row), count, stride / 8); break;
    case 1: fillRowsOf(reinterpret_cast<int8_t *>(row), count, stride); break;
    case 2: fillRowsOf(reinterpret_cast<int16_t *>(row), count, stride / 2); break;
    case 4: fillRowsOf(reinterpret_cast<int32_t *>(row), count, stride / 4); break;
    default: fillRowsOf(reinterpret_cast<int64_t *>(row), count, stride / 8); break;
    }
  }

  template <class Cell> void fillRowsOf(Cell *first, int64_t count, int64_t stride) const {
    const Cell kept = copies ? -1 : 0;
    for (int64_t depth = 1; depth <= margin; ++depth) {
      const int64_t after = width - 1 + depth;
      const int64_t left = wrapped(-depth, width);
      const int64_t right = wrapped(after, width);
      for (Cell *row = first; row != first + std::max<int64_t>(count * stride, 1);
           row += std::max<int64_t>(stride, 1)) {
        row[-depth] = row[left] & kept;
        row[after] = row[right] & kept;
      }
    }
  }

  void fillBitRows(uint64_t *row, int64_t count, int64_t stride) const {
    const int64_t last = (width - 1) / wordBits;
    const int64_t used = width % wordBits;
    const uint64_t kept = copies ? ~uint64_t{0} : 0;
    if (used == 0) {
      for (; count > 0; --count, row += stride) {
        row[-1] = row[last] & kept;
        row[last + 1] = row[0] & kept;
      }
      return;
    }
    for (; count > 0; --count, row += stride) {
      const uint64_t tail = row[last] & ((uint64_t{1} << used) - 1);
      // The 64 cells that follow the row round the ring, and the 64 that precede it.
      uint64_t next = last > 0 ? row[0] : tail;
      uint64_t previous = tail << (wordBits - used) | (last > 0 ? row[last - 1] >> used : 0);
      for (int64_t period = width; period < wordBits; period *= 2) {
        next |= next << period;
        previous |= previous >> period;
      }
      row[-1] = previous & kept;
      row[last] = tail | (next & kept) << used;
      row[last + 1] = (next & kept) >> (wordBits - used);
    }
  }

  const Plane &plane;
  const Frame &frame;
  const int64_t rank, width, margin;
  const bool copies;
};

} // namespace

void Plane::fillGhosts(Ghosts kind, int64_t firstLayer, int64_t endLayer) const {
  if (kind == Ghosts::Anything)
    return;
  // The usual case comes once for each field of each band, which may be a single row.
  if (const auto &margins = frame.padding.margins;
      frame.box.rank == 2 && format.bytes == 8 && margins[1] == 1 && kind == Ghosts::FarSide &&
      firstLayer >= margins[0] && endLayer + margins[0] <= frame.box.extents[0]) {
    const int64_t width = frame.box.extents[1];
    for (int64_t layer = firstLayer; layer < endLayer; ++layer) {
      int64_t *row = reinterpret_cast<int64_t *>(start) + frame.origin + layer * frame.strides[0];
      row[-1] = row[width - 1];
      row[width] = row[0];
    }
    return;
  }
  for (int64_t digit = 0; digit < digits; ++digit)
    GhostFiller(*this, kind).fillSlice(firstCell(digit), 0, firstLayer, endLayer);
}

} // namespace mgs::runtime
