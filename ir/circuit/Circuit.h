// A rule over a few states, as boolean logic on the bits of a cell and of its neighbours.
#pragma once

#include "ir/Rules.h"

#include <array>

namespace mgs::ir {

/// 0 is false and 1 is true. The inputs follow, and then the gates.
using Wire = std::uint32_t;

struct Input {
  enum class Kind : std::uint8_t {
    Cell,    ///< Bit `index` of the cell at `offset`.
    Exists,  ///< Whether there is a cell at `offset`.
    Setting, ///< Item `index` of the circuit's settings.
  };
  Kind kind;
  Offset offset = {};
  std::size_t index = 0;

  auto operator<=>(const Input &) const = default;
};

/// Any function of three wires. Bit `a + 2b + 4c` of the table is its value.
struct Gate {
  std::uint8_t table;
  std::array<Wire, 3> operands;

  auto operator<=>(const Gate &) const = default;
};

struct Circuit {
  /// Cells are numbers from 0 to `states` - 1.
  std::int64_t states;
  std::vector<Input> inputs = {};
  /// Each after those that it reads.
  std::vector<Gate> gates = {};
  /// The bits of the new cell, lowest first.
  std::vector<Wire> outputs = {};
  /// Gives a tuple of the bools that are the same for every cell, but not known until run time.
  RegionIndex settings = {};
  /// Whether a missing neighbour acts differently from one in state 0.
  bool seesEdges = false;
};

} // namespace mgs::ir
