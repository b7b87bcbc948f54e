// The fixed shapes: lattices and graphs.
#pragma once

#include "runtime/Abi.h"

namespace mgs::runtime {

/// An empty shape, in a block of `bytes`.
Shape *newShape(size_t bytes);

/// One that does not wrap. It is empty if any extent is zero.
Shape *newLatticeShape(int64_t rank, const int64_t *extents);

/// Lattices by extents, then bounded before wrapped; graphs by size, then edges.
int64_t compareShapes(const Shape &a, const Shape &b);

// Graphs.cpp

/// The size of its block, which for a graph includes the edges.
size_t shapeBytes(const Shape &shape);
int64_t compareEdges(const Shape &a, const Shape &b);

/// Calls `visit` with the ends of each edge of a graph, smaller first, in ascending order.
template <class Visit> void forEachEdge(const Shape &shape, Visit visit) {
  for (int64_t from = 0; shape.firstEdge && from < shape.positions; ++from)
    for (int64_t edge = shape.firstEdge[from]; edge < shape.firstEdge[from + 1]; ++edge)
      if (shape.targets[edge] > from)
        visit(from, int64_t{shape.targets[edge]});
}

} // namespace mgs::runtime
