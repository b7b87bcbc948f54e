// How a torus is stored: what the pipelines and the programs that call them agree on.

#pragma once

/// A value's coordinates are (lane, x, y, field). With several lanes, each row is cut into that
/// many bands, which are interleaved, so that a cell's neighbours are whole, aligned vectors.
struct Layout {
  int n, fields, lanes;
  /// The steps that one call of the pipeline takes, and so the depth of the ghost cells.
  int fused;

  int width() const { return n / lanes; }
  /// The columns before x = 0. A row starts on a cache line.
  int margin() const { return lanes > 1 ? fused : (fused + 7) / 8 * 8; }
  /// The rows before y = 0. Loops round up to groups of rows, and to vectors, past the ghost cells.
  int top() const { return 4 * fused; }
  int columns() const { return width() + 2 * margin() + (lanes > 1 ? 0 : 16); }
  int rows() const { return n + 2 * top() + 1; }
};

inline Layout heatLayout(int n) { return {n, 1, 8, 10}; }
inline Layout boltzmannLayout(int n) { return {n, 9, 1, 3}; }
