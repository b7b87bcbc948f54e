#include "runtime/Shapes.h"

#include "runtime/Collections.h"
#include "runtime/Errors.h"
#include "runtime/Memory.h"
#include "runtime/Order.h"
#include "runtime/planes/Planes.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>
#include <string>

namespace mgs::runtime {
namespace {

constexpr Layout shapeLayout{Form::Shape, 0, 0, nullptr, Key::None, nullptr};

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

} // namespace

Shape *newShape(size_t bytes) {
  return new (allocate(bytes)) Shape{{1, &shapeLayout}, 0, 0, 0, {}, nullptr, nullptr};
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
  return compareEdges(a, b);
}

Shape *newLatticeShape(int64_t rank, const int64_t *extents) {
  Shape *shape = newShape(sizeof(Shape));
  shape->rank = rank;
  if (*std::min_element(extents, extents + rank) > 0) {
    std::copy_n(extents, rank, shape->extents);
    shape->positions = std::accumulate(extents, extents + rank, int64_t{1}, arrayBytes);
  }
  return shape;
}

Collection *mgs_new_lattice(const Layout *layout, int64_t rank, const int64_t *extents) {
  Shape *shape = newLatticeShape(rank, extents);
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
    const std::byte *elements = elementsOf(row);
    next = copyValues(*layout, elements, elements + row.size * layout->size, next);
  });
  return {lattice, lattice->shape->positions};
}

View mgs_wrap(View view, const Layout *layout, int64_t wraps) {
  if (view.collection->shape->wraps == wraps)
    return view;
  Collection *lattice = hasArray(view) ? mgs_unshare(view, layout) : sharePlanes(view);
  Shape *wrapped = newShape(sizeof(Shape));
  Object header = wrapped->object;
  *wrapped = *lattice->shape;
  wrapped->object = header;
  wrapped->wraps = wraps;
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

} // namespace mgs::runtime
