// A graph's shape holds the neighbours of each vertex, ascending, in one array.
#include "runtime/Collections.h"
#include "runtime/Errors.h"
#include "runtime/Memory.h"
#include "runtime/Order.h"
#include "runtime/Shapes.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <string>
#include <vector>

namespace mgs::runtime {
namespace {

struct Edge {
  int64_t from;
  int64_t to;
  auto operator<=>(const Edge &) const = default;
};

size_t graphBytes(int64_t vertices, int64_t targets) {
  return sizeof(Shape) + (vertices + 1) * sizeof(int64_t) + targets * sizeof(uint32_t);
}

std::vector<Edge> edgesOf(const Shape &shape) {
  std::vector<Edge> edges;
  forEachEdge(shape, [&](int64_t from, int64_t to) { edges.push_back({from, to}); });
  return edges;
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

int64_t compareEdges(const Shape &a, const Shape &b) { return threeWay(edgesOf(a), edgesOf(b)); }

View mgs_new_graph(const char *place, View values, View edges, const Layout *layout) {
  if (values.size > INT32_MAX)
    runtimeError(place, "a graph has at most " + std::to_string(INT32_MAX) + " vertices");
  std::span<const Edge> links = spanOf<Edge>(edges);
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
