// A kernel over a few states, as boolean logic on the bits of a cell and of its neighbours.
#pragma once

#include "ir/Rules.h"
#include "ir/kernel/Id.h"

#include <array>

namespace mgs::ir {

/// 0 is false and 1 is true. The inputs follow, and then the gates.
using Wire = std::uint32_t;

struct Input {
  enum class Kind : std::uint8_t {
    Cell,       ///< A digit of the kernel's input `index`, at `offset`.
    Inside,     ///< The value of the kernel's node `index`, which is an `inside`.
    Coordinate, ///< A digit of the coordinate on axis `index`.
    Setting,    ///< The value of the kernel's node `index`, a bool that is known before the sweep.
    Coin,       ///< A digit, from the highest, of the draw whose key is the kernel's node `index`.
    Chance,     ///< The outcome of the circuit's chance `index`.
  };

  Kind kind;
  std::size_t index;
  unsigned digit = 0;
  Offset offset = {};

  auto operator<=>(const Input &) const = default;
};

/// Any function of three wires. Bit `a + 2b + 4c` of the table is its value.
struct Gate {
  std::uint8_t table;
  std::array<Wire, 3> operands;

  auto operator<=>(const Gate &) const = default;
};

/// Whether a cell's draw is below a threshold. The two are compared digit by digit, from the
/// highest.
struct Chance {
  /// The digits of a draw.
  static constexpr unsigned digits = 53;

  /// The cells where a wire is true have a threshold, from 0 to 2 to the `digits`.
  struct Case {
    Wire cells;
    kernel::Id threshold;
  };

  kernel::Id key;
  /// They exclude each other. The threshold of any other cell is zero.
  std::vector<Case> cases;
};

struct Circuit {
  std::vector<Input> inputs = {};
  /// Each after those that it reads.
  std::vector<Gate> gates = {};
  std::vector<Chance> chances = {};
  /// The digits of each output that is not kept, lowest first.
  std::vector<std::vector<Wire>> outputs = {};

  /// What a cell adds to a total: `least`, and the number that the digits spell.
  struct Addend {
    std::int64_t least;
    std::vector<Wire> digits;
  };
  std::vector<Addend> addends = {};

  /// True in a cell where a check fails.
  Wire fails = 0;
  /// Whether it relies on zeros in the ghost cells, in place of asking which neighbours exist.
  bool readsZeros = false;

  /// The nodes of the kernel's setup that it reads.
  std::vector<kernel::Id> settings() const;
};

} // namespace mgs::ir
