#include "runtime/files/Picture.h"

#include "runtime/Collections.h"
#include "runtime/files/Fault.h"

#include <algorithm>
#include <unordered_map>

namespace mgs::runtime {
namespace {

using Triple = std::array<int64_t, 3>;

} // namespace

int64_t Picture::cellSize() const {
  constexpr int64_t comfortableSide = 640;
  return std::max<int64_t>(comfortableSide / std::max(height, width), 1);
}

Picture pictureOf(View grid) {
  const int64_t *extents = grid.collection->shape->extents;
  Picture picture{extents[0], extents[1]};
  picture.cells.reserve(grid.size);
  for (auto [red, green, blue] : spanOf<Triple>(grid)) {
    if (((red | green | blue) & ~int64_t{UINT8_MAX}) != 0) {
      int64_t at = std::ssize(picture.cells);
      fail("expected a colour with parts from 0 to 255, found (" + std::to_string(red) + ", " +
           std::to_string(green) + ", " + std::to_string(blue) + ") at row " +
           std::to_string(at / picture.width) + ", column " + std::to_string(at % picture.width));
    }
    picture.cells.push_back(
        {static_cast<uint8_t>(red), static_cast<uint8_t>(green), static_cast<uint8_t>(blue)});
  }
  return picture;
}

View gridOf(const Picture &picture, const Layout &triples) {
  const int64_t extents[] = {picture.height, picture.width};
  Collection *grid = mgs_new_lattice(&triples, 2, extents);
  std::ranges::transform(picture.cells, reinterpret_cast<Triple *>(grid->begin),
                         [](Colour colour) { return Triple{colour[0], colour[1], colour[2]}; });
  return {grid, grid->shape->positions};
}

std::optional<IndexedColours> indexColours(std::span<const Colour> colours) {
  IndexedColours result;
  result.indices.reserve(colours.size());
  std::unordered_map<int, size_t> known;
  for (Colour colour : colours) {
    auto [entry, isNew] =
        known.try_emplace(colour[0] << 16 | colour[1] << 8 | colour[2], known.size());
    if (entry->second > UINT8_MAX)
      return std::nullopt;
    if (isNew)
      result.palette.push_back(colour);
    result.indices.push_back(entry->second);
  }
  return result;
}

} // namespace mgs::runtime
