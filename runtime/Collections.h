// The arrays behind collections of every topology.
#pragma once

#include "runtime/Abi.h"
#include "runtime/Objects.h"

#include <span>

namespace mgs::runtime {

inline const Layout &layoutOf(View view) { return *view.collection->object.layout; }
inline bool isUnique(View view) { return view.collection->object.references == 1; }
/// Whether the elements lie in the collection's own array, and not in a tally or in planes.
inline bool hasArray(View view) { return view.collection->begin != nullptr; }
inline void release(View view) { release(view.collection->object); }
inline View emptyView() {
  retain(mgs_empty.object);
  return {&mgs_empty, 0};
}

/// The first of a view's elements, which run to `view.collection->end`. Flattens any other form.
inline std::byte *elementsOf(View view) {
  if (!view.collection->end)
    mgs_flatten(view.collection);
  return view.collection->end - view.size * layoutOf(view).size;
}

/// The elements of a view, for code that knows how they lie in memory.
template <class Element> std::span<const Element> spanOf(View view) {
  return {reinterpret_cast<const Element *>(elementsOf(view)), static_cast<size_t>(view.size)};
}

/// An array without elements, with room for `before` at its front and `after` at its back.
Collection *newArray(const Layout &layout, int64_t before, int64_t after);

/// Consumes `view` and appends its elements at `to`, moving them if it can. Returns their end.
std::byte *transfer(View view, std::byte *to);

/// Consumes `view`, and gives its elements in an array with room for `count` before them.
Collection *withRoomBefore(View view, const Layout &layout, int64_t count);

/// Consumes both, and puts the elements of `front` before those of `back`.
View prepend(View front, View back, const Layout &layout);

} // namespace mgs::runtime
