// Label propagation over compressed adjacency arrays, which a counting sort builds.

#include "../common.h"

#include <numeric>

namespace {

/// The neighbours of vertex v are `targets[starts[v]]` up to `targets[starts[v + 1]]`.
struct Graph {
  std::vector<uint32_t> starts, targets;
};

/// Repeated edges and loops are kept: they cannot change a minimum.
Graph randomGraph(uint32_t n, int64_t links) {
  std::vector<uint32_t> ends(2 * links), starts(n + 1), targets(2 * links);
  for (int64_t i = 0; i < 2 * links; ++i)
    ends[i] = static_cast<uint32_t>(noise(i)) % n;
  for (uint32_t v : ends)
    ++starts[v];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (int64_t i = 0; i < 2 * links; ++i)
    targets[--starts[ends[i]]] = ends[i ^ 1];
  return {std::move(starts), std::move(targets)};
}

} // namespace

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  const Graph graph = randomGraph(n, flag(argv, 2));
  std::vector<int64_t> labels(n), next(n);
  for (int64_t v = 0; v < n; ++v)
    labels[v] = noise(-2 - v);
  for (bool changed = true; changed; labels.swap(next)) {
    changed = false;
    for (int64_t v = 0; v < n; ++v) {
      int64_t least = labels[v];
      for (size_t k = graph.starts[v]; k < graph.starts[v + 1]; ++k)
        least = std::min(least, labels[graph.targets[k]]);
      next[v] = least;
      changed |= least != labels[v];
    }
  }
  printDigest(labels);
}
