#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace mgs {

/// A step in a sequence or lattice, with one component for each axis.
using Offset = std::vector<std::int64_t>;

struct Direction {
  std::string name;
  Offset offset;
};

/// A base topology, built in or declared. Topologies are told apart by their address.
struct Topology {
  enum class Kind : std::uint8_t { Seq, Set, Bag, Lattice, Graph };

  static constexpr unsigned maxRank = 4;
  /// Keeps sums of offsets and coordinates far from overflow.
  static constexpr std::int64_t maxOffset = 1'000'000'000;

  std::string name;
  Kind kind;
  /// The number of axes: 1 for a sequence, 0 for sets, bags and graphs.
  unsigned rank = 0;
  std::vector<Direction> directions = {};

  // Ordered lists of indices into `directions`.
  /// What a comma offers. Only in a sequence does this differ from `neighbors`.
  std::vector<unsigned> comma = {};
  std::vector<unsigned> neighbors = {};
  /// Empty except in `grid`.
  std::vector<unsigned> moore = {};

  /// The function that makes a lattice wrap, as printed: `torus`, `wrap_hex`.
  std::string wrapName = {};

  /// Whether a replacement must be as long as the path that it replaces.
  bool hasFixedShape() const { return kind == Kind::Lattice || kind == Kind::Graph; }

  /// Whether every position is a neighbour of every other.
  bool isComplete() const { return kind == Kind::Set || kind == Kind::Bag; }

  static const Topology &seq();
  static const Topology &set();
  static const Topology &bag();
  static const Topology &grid();
  static const Topology &graph();
};

/// One of the directions of a topology.
struct DirectionRef {
  const Topology *topology = nullptr;
  unsigned index = 0;

  const Direction *operator->() const { return &topology->directions[index]; }
  bool operator==(const DirectionRef &) const = default;
};

} // namespace mgs
