#include "runtime/Order.h"

#include "runtime/Collections.h"
#include "runtime/SetsAndBags.h"
#include "runtime/Shapes.h"
#include "runtime/planes/Planes.h"

#include <algorithm>

namespace mgs::runtime {
namespace {

/// Halves the range by arithmetic, since a branch here could not be predicted.
template <class IsBefore> int64_t partitionPoint(int64_t count, IsBefore isBefore) {
  int64_t low = 0;
  for (; count > 1; count -= count / 2)
    low += isBefore(low + count / 2 - 1) * (count / 2);
  return low + (count == 1 && isBefore(low));
}

/// Steps over equal elements together, so that a counted bag is never expanded.
int64_t compareByRuns(View a, View b) {
  while (a.size > 0 && b.size > 0) {
    Run left = firstRun(a);
    Run right = firstRun(b);
    if (int64_t order = compareValues(layoutOf(a), left.value, right.value))
      return order;
    int64_t common = std::min(left.count, right.count);
    a.size -= common;
    b.size -= common;
  }
  return threeWay(a.size, b.size);
}

bool isTallied(View view) { return view.collection->tally && !view.collection->end; }

/// The planes that hold just these elements, or null.
const Planes *planesOf(View view) {
  const Planes *planes = view.collection->planes;
  return planes && planes->box.size == view.size ? planes : nullptr;
}

int64_t compareElements(View a, View b) {
  if (a.collection == b.collection && a.size == b.size)
    return 0;
  if (isTallied(a) || isTallied(b))
    return compareByRuns(a, b);
  const Layout &layout = layoutOf(a);
  const std::byte *left = elementsOf(a);
  const std::byte *right = elementsOf(b);
  for (int64_t i = 0; i < std::min(a.size, b.size); ++i)
    if (int64_t order = compareValues(layout, left + i * layout.size, right + i * layout.size))
      return order;
  return threeWay(a.size, b.size);
}

int64_t compareShapesOf(View a, View b) {
  return a.collection->shape ? compareShapes(*a.collection->shape, *b.collection->shape) : 0;
}

} // namespace

int64_t countBefore(const Layout &layout, const std::byte *values, int64_t count,
                    const std::byte *value, bool orEqual) {
  if (layout.key == Key::Int) {
    auto key = load<int64_t>(value);
    if (orEqual && key == INT64_MAX)
      return count;
    key += orEqual ? 1 : 0;
    return partitionPoint(count, [&](int64_t i) { return load<int64_t>(values + 8 * i) < key; });
  }
  return partitionPoint(count, [&](int64_t i) {
    return compareValues(layout, values + i * layout.size, value) < (orEqual ? 1 : 0);
  });
}

int64_t mgs_compare_collections(View a, View b) {
  int64_t order = compareShapesOf(a, b);
  return order != 0 ? order : compareElements(a, b);
}

int64_t mgs_equal_collections(View a, View b) {
  if (a.size != b.size || compareShapesOf(a, b) != 0)
    return 0;
  if (planesOf(a) && planesOf(b))
    return planesOf(a)->equals(*planesOf(b)) ? 1 : 0;
  // Equal bytes are equal values. Unequal bytes may still be, in padding, NaNs or pointers.
  if (!isTallied(a) && !isTallied(b)) {
    const Layout &layout = layoutOf(a);
    if (std::memcmp(elementsOf(a), elementsOf(b), a.size * layout.size) == 0)
      return 1;
    if (hasOneForm(layout))
      return 0;
  }
  return compareElements(a, b) == 0 ? 1 : 0;
}

} // namespace mgs::runtime
