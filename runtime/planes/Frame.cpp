#include "runtime/planes/Frame.h"

#include <algorithm>

namespace mgs::runtime {
namespace {

int64_t leadOf(const Box &box, const Padding &padding, bool isBits) {
  return isBits ? wordBits : padding.margins[box.rank - 1];
}

/// Rows of numbers start on a cache line or a vector, whichever is less.
int64_t alignmentOf(const Padding &padding, bool isBits) {
  return isBits ? wordBits : std::clamp<int64_t>(padding.lanes, 8, 64);
}

int64_t pitchOf(const Box &box, const Padding &padding, bool isBits) {
  const int64_t lead = leadOf(box, padding, isBits);
  const int64_t written = std::max(roundUp(box.width(), padding.lanes), box.width() + lead);
  return roundUp(written + lead, alignmentOf(padding, isBits));
}

} // namespace

Box::Box(const Shape *shape, int64_t size) : size(size) {
  extents.front() = size;
  if (shape) {
    rank = shape->rank;
    extents = std::to_array(shape->extents);
  }
}

Padding Padding::joined(const Padding &other) const {
  Padding both{margins, std::max(lanes, other.lanes)};
  std::ranges::transform(margins, other.margins, both.margins.begin(), std::ranges::max);
  return both;
}

Frame::Frame(const Box &box, const Padding &padding, bool isBits)
    : box(box), padding(padding), isBits(isBits), lead(leadOf(box, padding, isBits)) {
  constexpr int64_t cacheLineBits = 512;
  strides[box.rank - 1] = 1;
  const int64_t before = roundUp(lead, isBits ? cacheLineBits : 64);
  int64_t length = pitchOf(box, padding, isBits);
  origin = before;
  for (int64_t axis = box.rank - 1; axis-- > 0;) {
    strides[axis] = length;
    origin += padding.margins[axis] * length;
    length *= box.extents[axis] + 2 * padding.margins[axis];
  }
  // A kernel may read one vector past the last row.
  cells = roundUp(before + length + padding.lanes, cacheLineBits);
}

bool Frame::isAffordable(const Box &box, const Padding &padding, bool isBits) {
  constexpr double freeCells = 1 << 20;
  // Kernels rely on this, to add coordinates in 32 bits.
  const int64_t farthest = int64_t{1} << (box.rank == 1 ? 30 : 28);
  if (std::ranges::max(padding.margins) > farthest || std::ranges::max(box.extents) > farthest)
    return false;
  auto cells = static_cast<double>(pitchOf(box, padding, isBits));
  for (int64_t axis = 0; axis + 1 < box.rank; ++axis)
    cells *= static_cast<double>(box.extents[axis] + 2 * padding.margins[axis]);
  return cells / (isBits ? 16 : 1) <= 4 * static_cast<double>(box.size) + freeCells;
}

int64_t Frame::rowStart(int64_t row) const {
  int64_t start = 0;
  for (int64_t axis = box.rank - 2; axis > 0; row /= box.extents[axis--])
    start += row % box.extents[axis] * strides[axis];
  return start + row * strides.front();
}

} // namespace mgs::runtime
