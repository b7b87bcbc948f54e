#pragma once

#include "frontend/Diagnostics.h"
#include "frontend/Syntax.h"

namespace mgs {

/// The names that come with a lattice.
struct LatticeNames {
  std::string make, wrap, cell, size, fromRows, position;

  /// `make_hex`, `wrap_hex` and so on.
  static LatticeNames of(const std::string &lattice);
};

/// `is_north` for `north`.
inline std::string edgeTestName(const std::string &direction) { return "is_" + direction; }

/// `hex_cell_or` for `hex`. Unlike the names above, it hides nothing that a program defines.
inline std::string cellOrName(const std::string &lattice) { return lattice + "_cell_or"; }

/// Every name that a lattice or a direction of this name would bind.
std::vector<std::string> namesDerivedFrom(const std::string &name);

/// The topology that a declaration describes, or nothing after an error.
std::optional<Topology> buildLattice(const phrase::Lattice &declaration, Diagnostics &diagnostics);

} // namespace mgs
