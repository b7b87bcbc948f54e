#include "runtime/Shapes.h"

#include "runtime/Collections.h"
#include "runtime/Errors.h"
#include "runtime/Memory.h"
#include "runtime/Order.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <string>
#include <vector>

namespace mgs::runtime {
namespace {

constexpr Layout shapeLayout{Form::Shape, 0, 0, nullptr, Key::None, nullptr};

struct Edge {
  int64_t from;
  int64_t to;
  auto operator<=>(const Edge &) const = default;
};

size_t graphBytes(int64_t vertices, int64_t targets) {
  return sizeof(Shape) + (vertices + 1) * sizeof(int64_t) + targets * sizeof(uint32_t);
}

Shape *newShape(size_t bytes) {
  return new (allocate(bytes)) Shape{{1, &shapeLayout}, 0, 0, 0, {}, nullptr, nullptr};
}

std::vector<Edge> edgesOf(const Shape &shape) {
  std::vector<Edge> edges;
  forEachEdge(shape, [&](int64_t from, int64_t to) { edges.push_back({from, to}); });
  return edges;
}

template <class Visit>
void forEachRow(const char *place, View view, std::span<const int64_t> extents, Visit visit) {
  if (view.size != extents.front())
    structuralError(place, "the rows are ragged: the first has length " +
                               std::to_string(extents.front()) + " and another " +
                               std::to_string(view.size));
  if (extents.size() == 1)
    visit(view);
  else
    for (View row : spanOf<View>(view))
      forEachRow(place, row, extents.subspan(1), visit);
}

/// Sorts and drops repeats, and returns how many are left. For a few values, counting the smaller
/// ones gives each its place without a branch; equal values share a place and leave a gap.
size_t sortDistinct(uint32_t *values, size_t count) {
  constexpr size_t few = 48;
  constexpr size_t lanes = 4;
  if (count > few) {
    std::sort(values, values + count);
    return std::unique(values, values + count) - values;
  }
  using Vector = int32_t __attribute__((vector_size(sizeof(int32_t) * lanes)));
  std::array<int32_t, few> sorted;
  sorted.fill(-1);
  std::array<int32_t, few> padded = sorted;
  std::copy_n(values, count, padded.begin());
  for (size_t first = 0; first < count; first += lanes) {
    auto group = load<Vector>(reinterpret_cast<const std::byte *>(&padded[first]));
    Vector places{};
    for (size_t other = 0; other < count; ++other)
      places -= padded[other] < group;
    for (size_t lane = 0; lane < std::min(lanes, count - first); ++lane)
      sorted[places[lane]] = group[lane];
  }
  size_t kept = 0;
  for (size_t place = 0; place < count; ++place) {
    values[kept] = sorted[place];
    kept += sorted[place] >= 0 ? 1 : 0;
  }
  return kept;
}

/// Sorts each vertex's targets and closes the gaps that repeated ones leave.
void dropRepeatedTargets(Shape &graph) {
  uint32_t *kept = graph.targets;
  uint32_t *begin = graph.targets;
  for (int64_t vertex = 0; vertex < graph.positions; ++vertex) {
    uint32_t *end = graph.targets + graph.firstEdge[vertex + 1];
    size_t count = sortDistinct(begin, end - begin);
    std::memmove(kept, begin, count * sizeof *kept);
    kept += count;
    graph.firstEdge[vertex + 1] = kept - graph.targets;
    begin = end;
  }
}

View copyOf(const Layout &layout, const std::byte *elements, int64_t count) {
  Collection *copy = mgs_new_collection(&layout, count);
  copyValues(layout, elements, elements + count * layout.size, copy->begin);
  return {copy, count};
}

void locateAdjacency(Shape &graph) {
  graph.firstEdge = reinterpret_cast<int64_t *>(&graph + 1);
  graph.targets = reinterpret_cast<uint32_t *>(graph.firstEdge + graph.positions + 1);
}

Shape *newGraphShape(int64_t vertices, std::span<const Edge> edges) {
  size_t bytes = graphBytes(vertices, 2 * std::ssize(edges));
  Shape *graph = newShape(bytes);
  graph->positions = vertices;
  locateAdjacency(*graph);

  // Each vertex's entry counts its targets, then marks their end, and falls to their start.
  int64_t *next = graph->firstEdge;
  std::fill_n(next, vertices + 1, 0);
  for (auto [from, to] : edges)
    if (from != to)
      ++next[from], ++next[to];
  std::inclusive_scan(next, next + vertices + 1, next);
  for (size_t index = 0; index < edges.size(); ++index) {
    // Every access here misses the cache, so each is asked for well ahead.
    constexpr size_t ahead = 16;
    if (index + 2 * ahead < edges.size())
      for (auto end : {&Edge::from, &Edge::to}) {
        __builtin_prefetch(&next[edges[index + 2 * ahead].*end]);
        __builtin_prefetch(&graph->targets[next[edges[index + ahead].*end]]);
      }
    if (auto [from, to] = edges[index]; from != to) {
      graph->targets[--next[from]] = static_cast<uint32_t>(to);
      graph->targets[--next[to]] = static_cast<uint32_t>(from);
    }
  }
  dropRepeatedTargets(*graph);

  std::byte *block = reallocate(reinterpret_cast<std::byte *>(graph), bytes, shapeBytes(*graph));
  graph = std::launder(reinterpret_cast<Shape *>(block));
  locateAdjacency(*graph);
  return graph;
}

} // namespace

size_t shapeBytes(const Shape &shape) {
  return shape.firstEdge ? graphBytes(shape.positions, shape.firstEdge[shape.positions])
                         : sizeof shape;
}

int64_t compareShapes(const Shape &a, const Shape &b) {
  if (&a == &b)
    return 0;
  for (int axis = 0; axis < maxRank; ++axis)
    if (a.extents[axis] != b.extents[axis])
      return threeWay(a.extents[axis], b.extents[axis]);
  if (a.wraps != b.wraps)
    return threeWay(a.wraps, b.wraps);
  if (a.positions != b.positions)
    return threeWay(a.positions, b.positions);
  return threeWay(edgesOf(a), edgesOf(b));
}

Collection *mgs_new_lattice(const Layout *layout, int64_t rank, const int64_t *extents) {
  Shape *shape = newShape(sizeof(Shape));
  shape->rank = rank;
  if (*std::min_element(extents, extents + rank) > 0) {
    std::copy_n(extents, rank, shape->extents);
    shape->positions = std::accumulate(extents, extents + rank, int64_t{1}, arrayBytes);
  }
  Collection *lattice = mgs_new_shaped(layout, shape);
  release(shape->object);
  return lattice;
}

View mgs_lattice_from_rows(const char *place, View rows, const Layout *layout, int64_t rank) {
  std::array<int64_t, maxRank> extents{};
  View first = rows;
  for (int64_t axis = 0; axis < rank && first.size > 0; ++axis) {
    extents[axis] = first.size;
    if (axis + 1 < rank)
      first = spanOf<View>(first).front();
  }
  std::span<const int64_t> box(extents.data(), rank);
  forEachRow(place, rows, box, [](View) {});
  Collection *lattice = mgs_new_lattice(layout, rank, extents.data());
  std::byte *next = lattice->begin;
  forEachRow(place, rows, box, [&](View row) {
    next = copyValues(*layout, elementsOf(row), row.collection->end, next);
  });
  return {lattice, lattice->shape->positions};
}

View mgs_wrap(View view, const Layout *layout) {
  if (view.collection->shape->wraps)
    return view;
  Collection *lattice = mgs_unshare(view, layout);
  Shape *wrapped = newShape(sizeof(Shape));
  Object header = wrapped->object;
  *wrapped = *lattice->shape;
  wrapped->object = header;
  wrapped->wraps = 1;
  release(lattice->shape->object);
  lattice->shape = wrapped;
  return {lattice, view.size};
}

View mgs_refill(View added, View view, const Layout *layout) {
  if (added.size > 0)
    return prepend(added, view, *layout);
  release(added);
  return view;
}

void mgs_find_repeated_offsets(const Shape *shape, const int64_t *offsets, int64_t count,
                               std::byte *repeated) {
  auto meet = [&](const int64_t *a, const int64_t *b) {
    for (int64_t axis = 0; axis < shape->rank; ++axis)
      if (a[axis] % shape->extents[axis] != b[axis] % shape->extents[axis] &&
          std::abs(a[axis] % shape->extents[axis] - b[axis] % shape->extents[axis]) !=
              shape->extents[axis])
        return false;
    return true;
  };
  std::fill_n(repeated, count, std::byte{0});
  if (!shape->wraps || shape->positions == 0)
    return;
  for (int64_t later = 1; later < count; ++later)
    for (int64_t earlier = 0; earlier < later; ++earlier)
      if (meet(offsets + earlier * shape->rank, offsets + later * shape->rank))
        repeated[later] = std::byte{1};
}

View mgs_new_graph(const char *place, View values, View edges, const Layout *layout) {
  if (values.size > INT32_MAX)
    runtimeError(place, "a graph has at most " + std::to_string(INT32_MAX) + " vertices");
  std::span<const Edge> links(reinterpret_cast<const Edge *>(elementsOf(edges)), edges.size);
  for (auto [from, to] : links)
    for (int64_t vertex : {from, to})
      if (vertex < 0 || vertex >= values.size)
        runtimeError(place, "there is no vertex " + std::to_string(vertex) + " in a graph of " +
                                std::to_string(values.size));
  View graph = copyOf(*layout, elementsOf(values), values.size);
  graph.collection->shape = newGraphShape(values.size, links);
  return graph;
}

View mgs_edges(const Shape *shape, const Layout *pair) {
  std::vector<Edge> edges = edgesOf(*shape);
  if (edges.empty())
    return emptyView();
  return copyOf(*pair, reinterpret_cast<const std::byte *>(edges.data()), std::ssize(edges));
}

} // namespace mgs::runtime
