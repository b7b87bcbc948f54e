#include "frontend/Topology.h"

namespace mgs {

const Topology &Topology::seq() {
  enum : unsigned { Left, Right };
  static const Topology topology{.name = "seq",
                                 .kind = Kind::Seq,
                                 .rank = 1,
                                 .directions = {{"left", {-1}}, {"right", {1}}},
                                 .comma = {Right},
                                 .neighbors = {Left, Right}};
  return topology;
}

const Topology &Topology::set() {
  static const Topology topology{.name = "set", .kind = Kind::Set};
  return topology;
}

const Topology &Topology::bag() {
  static const Topology topology{.name = "bag", .kind = Kind::Bag};
  return topology;
}

const Topology &Topology::grid() {
  enum : unsigned { North, West, East, South, NorthWest, NorthEast, SouthWest, SouthEast };
  static const Topology topology{
      .name = "grid",
      .kind = Kind::Lattice,
      .rank = 2,
      .directions = {{"north", {-1, 0}},
                     {"west", {0, -1}},
                     {"east", {0, 1}},
                     {"south", {1, 0}},
                     {"north_west", {-1, -1}},
                     {"north_east", {-1, 1}},
                     {"south_west", {1, -1}},
                     {"south_east", {1, 1}}},
      .comma = {North, West, East, South},
      .neighbors = {North, West, East, South},
      .moore = {NorthWest, North, NorthEast, West, East, SouthWest, South, SouthEast},
      .wrapName = "torus"};
  return topology;
}

const Topology &Topology::graph() {
  static const Topology topology{.name = "graph", .kind = Kind::Graph};
  return topology;
}

} // namespace mgs
