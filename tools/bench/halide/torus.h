// A torus with ghost cells, which the compiled pipeline advances.

#pragma once

#include "../common.h"
#include "layout.h"

#include <HalideBuffer.h>
#include <sys/mman.h>

extern "C" int advance_argv(void **buffers);

class Torus {
public:
  explicit Torus(Layout layout) : layout(layout), now(allocate(0)), next(allocate(264)) {}

  double &at(int row, int column, int field = 0) {
    return now(column / layout.width(), column % layout.width(), row, field);
  }

  void advance(int64_t steps) {
    if (steps % layout.fused) {
      std::fprintf(stderr, "the steps must be a multiple of %d\n", layout.fused);
      std::exit(1);
    }
    std::vector<Buffer> outputs(layout.fields);
    for (; steps > 0; steps -= layout.fused, std::swap(now, next)) {
      std::vector<void *> arguments{now.raw_buffer()};
      for (int k = 0; k < layout.fields; ++k) {
        fillGhosts(k);
        outputs[k] = next.sliced(3, k).cropped(1, 0, layout.width()).cropped(2, 0, layout.n);
        arguments.push_back(outputs[k].raw_buffer());
      }
      if (advance_argv(arguments.data()))
        std::exit(1);
    }
  }

private:
  using Buffer = Halide::Runtime::Buffer<double>;
  Layout layout;
  Buffer now, next;

  /// On huge pages, until the program ends. The offset keeps the two copies in different cache
  /// sets.
  Buffer allocate(int offset) const {
    const size_t page = 2 << 20, row = layout.lanes * layout.columns();
    const size_t bytes = (sizeof(double) * row * layout.rows() * layout.fields / page + 2) * page;
    auto *memory = static_cast<double *>(std::aligned_alloc(page, bytes));
    madvise(memory, bytes, MADV_HUGEPAGE);
    Buffer buffer(memory + offset, layout.lanes, layout.columns(), layout.rows(), layout.fields);
    buffer.set_min(0, -layout.margin(), -layout.top(), 0);
    buffer.fill(0.0);
    return buffer;
  }

  void fillGhosts(int field) {
    const int n = layout.n, lanes = layout.lanes, depth = layout.fused;
    const int band = layout.width() * lanes, ghosts = depth * lanes;
    // A band's ghosts come from the next band, which is one lane along; the outer bands wrap.
    for (int y = 0; y < n; ++y) {
      double *row = &now(0, 0, y, field), *end = row + band;
      std::copy(end - ghosts, end - 1, row - ghosts + 1);
      std::copy(row + 1, row + ghosts, end);
      for (int i = 0; i < ghosts; i += lanes) {
        row[i - ghosts] = end[i - ghosts + lanes - 1];
        end[i + lanes - 1] = row[i];
      }
    }
    auto start = [&](int y) { return &now(0, -layout.margin(), y, field); };
    std::copy(start(n - depth), start(n), start(-depth));
    std::copy(start(0), start(depth), start(n));
  }
};
