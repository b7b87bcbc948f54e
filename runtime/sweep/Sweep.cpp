// One application of a stencil, shared out between threads by layers.
#include "runtime/Growth.h"
#include "runtime/Threads.h"
#include "runtime/sweep/Geometry.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace mgs::runtime {
namespace {

class Shares {
public:
  Shares(const Stencil &stencil, View from)
      : from(from.collection), layers(Geometry(stencil, from).layers()),
        count(std::clamp<int64_t>(layers, 1, threadsFor(instructionsFor(stencil, from.size)))) {}

  Tile tile(int64_t index, std::byte *to) const {
    return tileOf(from, to, shareOf(layers, index, count), shareOf(layers, index + 1, count));
  }

  const Collection *from;
  int64_t layers;
  int64_t count;
};

} // namespace

void mgs_sweep(const Stencil *stencil, const void *environment, View from, Collection *to) {
  if (from.size == 0)
    return;
  Shares shares(*stencil, from);
  inParallel(shares.count, [&](int64_t index) {
    Tile tile = shares.tile(index, to->begin);
    stencil->kernel(environment, &tile);
  });
}

View mgs_grow(const Stencil *stencil, const void *environment, View from, const Layout *layout) {
  Shares shares(*stencil, from);
  std::vector<int64_t> starts(shares.count + 1);
  inParallel(shares.count, [&](int64_t index) {
    Tile tile = shares.tile(index, reinterpret_cast<std::byte *>(&starts[index + 1]));
    stencil->count(environment, &tile);
  });
  std::inclusive_scan(starts.begin(), starts.end(), starts.begin());
  if (starts.back() > from.size)
    Allowance(*layout).check(starts.back());
  Collection *result = mgs_new_collection(layout, starts.back());
  inParallel(shares.count, [&](int64_t index) {
    Tile tile = shares.tile(index, result->begin + starts[index] * layout->size);
    stencil->kernel(environment, &tile);
  });
  return {result, starts.back()};
}

} // namespace mgs::runtime
