// A grid of colours, on its way to or from a file.
#pragma once

#include "runtime/Abi.h"

#include <array>
#include <optional>
#include <span>
#include <vector>

namespace mgs::runtime {

/// Red, green and blue.
using Colour = std::array<uint8_t, 3>;

struct Picture {
  int64_t height = 0, width = 0;
  std::vector<Colour> cells = {};

  const Colour &at(int64_t row, int64_t column) const { return cells[row * width + column]; }
  /// The side of the square of pixels that shows one cell.
  int64_t cellSize() const;
};

/// Refuses a channel that is not from 0 to 255.
Picture pictureOf(View grid);
View gridOf(const Picture &picture, const Layout &triples);

struct IndexedColours {
  std::vector<Colour> palette;
  std::vector<uint8_t> indices;
};

/// Gives nothing if there are more than 256 different colours.
std::optional<IndexedColours> indexColours(std::span<const Colour> colours);

/// Repeats each cell of a row, to make a row of pixels.
template <class Cell> std::vector<Cell> enlarge(std::span<const Cell> row, int64_t cellSize) {
  std::vector<Cell> pixels;
  pixels.reserve(row.size() * cellSize);
  for (const Cell &cell : row)
    pixels.insert(pixels.end(), cellSize, cell);
  return pixels;
}

} // namespace mgs::runtime
