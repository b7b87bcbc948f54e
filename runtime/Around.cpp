// `around`, where its sequence has to be built.
#include "runtime/Collections.h"
#include "runtime/Memory.h"

#include <algorithm>
#include <array>
#include <vector>

namespace mgs::runtime {
namespace {

/// Copies some of the elements of a collection to a new sequence.
class Selection {
public:
  Selection(View from, const Layout &layout, int64_t count)
      : layout(layout), elements(elementsOf(from)),
        result{mgs_new_collection(&layout, count), count}, next(result.collection->begin) {}

  void add(int64_t begin, int64_t end) {
    next = copyValues(layout, elements + begin * layout.size, elements + end * layout.size, next);
  }
  View finish() const { return result; }

private:
  const Layout &layout;
  const std::byte *elements;
  View result;
  std::byte *next;
};

/// The cells around a position in a box.
class Window {
public:
  Window(std::span<const int64_t> extents, bool wraps, int64_t index, int64_t reach)
      : rank(extents.size()) {
    // Keeps the sides from overflowing. Such a window is still too large for any machine.
    reach = std::min(reach, int64_t{1} << 61);
    for (size_t axis = rank; axis-- > 0; index /= extents[axis]) {
      const int64_t extent = extents[axis], centre = index % extent;
      axes[axis] = {extent, centre, wraps ? centre - reach : std::max<int64_t>(centre - reach, 0),
                    wraps ? centre + reach + 1 : std::min(centre + reach + 1, extent)};
    }
  }

  View copy(View box, const Layout &layout) const {
    size_t cells = 1;
    for (const Axis &axis : std::span(axes).first(rank))
      cells = arrayBytes(cells, axis.end - axis.begin);
    Selection selection(box, layout, cells - 1);
    add(selection, 0, 0, true);
    return selection.finish();
  }

private:
  struct Axis {
    int64_t extent, centre, begin, end;

    int64_t wrap(int64_t coordinate) const {
      return coordinate >= 0 && coordinate < extent ? coordinate
                                                    : (coordinate % extent + extent) % extent;
    }

    /// Adds the cells from `from` up to `to` of a row, going round it as often as that takes.
    void addRun(Selection &selection, int64_t row, int64_t from, int64_t to) const {
      while (from < to) {
        const int64_t column = wrap(from), count = std::min(to - from, extent - column);
        selection.add(row * extent + column, row * extent + column + count);
        from += count;
      }
    }
  };

  /// `row` numbers the coordinates on earlier axes. `isCentral` tells if their offsets are zero.
  void add(Selection &selection, size_t depth, int64_t row, bool isCentral) const {
    const Axis &axis = axes[depth];
    if (depth + 1 < rank) {
      for (int64_t at = axis.begin; at < axis.end; ++at)
        add(selection, depth + 1, row * axis.extent + axis.wrap(at),
            isCentral && at == axis.centre);
    } else if (isCentral) {
      axis.addRun(selection, row, axis.begin, axis.centre);
      axis.addRun(selection, row, axis.centre + 1, axis.end);
    } else {
      axis.addRun(selection, row, axis.begin, axis.end);
    }
  }

  size_t rank;
  std::array<Axis, maxRank> axes{};
};

/// The other vertices that at most `reach` edges lead to, ascending.
std::vector<uint32_t> verticesAround(const Shape &graph, uint32_t start, int64_t reach) {
  // All clear between calls, so that a search takes time only for what it finds.
  static std::vector<bool> isFound;
  isFound.resize(std::max<size_t>(isFound.size(), graph.positions));
  std::vector<uint32_t> found{start};
  isFound[start] = true;
  for (size_t next = 0; reach > 0 && next < found.size(); --reach)
    for (const size_t ringEnd = found.size(); next < ringEnd; ++next)
      for (uint32_t target : std::span(graph.targets + graph.firstEdge[found[next]],
                                       graph.targets + graph.firstEdge[found[next] + 1]))
        if (!isFound[target]) {
          isFound[target] = true;
          found.push_back(target);
        }
  for (uint32_t vertex : found)
    isFound[vertex] = false;
  found.erase(found.begin());
  std::ranges::sort(found);
  return found;
}

} // namespace

View mgs_around(View self, int64_t index, int64_t reach, const Layout *layout) {
  const Shape *shape = self.collection->shape;
  if (!shape)
    return Window({&self.size, 1}, false, index, reach).copy(self, *layout);
  if (shape->rank > 0)
    return Window(std::span(shape->extents).first(shape->rank), shape->wraps, index, reach)
        .copy(self, *layout);
  const std::vector<uint32_t> vertices = verticesAround(*shape, index, reach);
  Selection selection(self, *layout, std::ssize(vertices));
  for (int64_t vertex : vertices)
    selection.add(vertex, vertex + 1);
  return selection.finish();
}

} // namespace mgs::runtime
