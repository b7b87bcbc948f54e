#include "frontend/Lattice.h"

#include <algorithm>
#include <map>

namespace mgs {
namespace {

constexpr DiagnosticKind TooManyDimensions{Severity::Error, "too-many-dimensions",
                                           "a lattice has at most {} dimensions, not {}"};
constexpr DiagnosticKind MixedDimensions{
    Severity::Error, "mixed-dimensions",
    "the offset of `{}` is {}-dimensional, but that of `{}` is {}-dimensional"};
constexpr DiagnosticKind ZeroOffset{
    Severity::Error, "zero-offset",
    "the offset of `{}` is zero, but a cell cannot be its own neighbour"};
constexpr DiagnosticKind OffsetTooLong{Severity::Error, "offset-too-long",
                                       "the offset of `{}` is longer than {}, the limit"};
constexpr DiagnosticKind RepeatedOffset{Severity::Error, "repeated-offset",
                                        "`{}` has the same offset as `{}`"};
constexpr DiagnosticKind RepeatedLatticeName{Severity::Error, "repeated-lattice-name",
                                             "this lattice defines `{}` twice"};

using Step = phrase::Lattice::Step;

bool checkOffset(const Step &step, const Step &first, Diagnostics &diagnostics) {
  const auto &[name, location] = step.name;
  const Offset &offset = step.offset;
  if (offset.size() > Topology::maxRank)
    diagnostics.report(TooManyDimensions, location, Topology::maxRank, offset.size());
  else if (offset.size() != first.offset.size())
    diagnostics.report(MixedDimensions, location, name, offset.size(), first.name.text,
                       first.offset.size());
  else if (offset == Offset(offset.size(), 0))
    diagnostics.report(ZeroOffset, location, name);
  else if (std::ranges::max(offset) > Topology::maxOffset ||
           std::ranges::min(offset) < -Topology::maxOffset)
    diagnostics.report(OffsetTooLong, location, name, Topology::maxOffset);
  else
    return true;
  return false;
}

bool checkOffsets(const std::vector<Step> &steps, Diagnostics &diagnostics) {
  std::map<Offset, std::string_view> seen;
  for (const Step &step : steps) {
    if (!checkOffset(step, steps.front(), diagnostics))
      return false;
    if (const auto [earlier, isNew] = seen.emplace(step.offset, step.name.text); !isNew) {
      diagnostics.report(RepeatedOffset, step.name.location, step.name.text, earlier->second);
      return false;
    }
  }
  return true;
}

bool checkNames(const phrase::Lattice &declaration, Diagnostics &diagnostics) {
  std::map<std::string, SourceLocation> seen;
  const auto [make, wrap, cell, size, fromRows, position] = LatticeNames::of(declaration.name.text);
  for (const std::string &name : {make, wrap, cell, size, fromRows, position})
    seen.emplace(name, declaration.name.location);

  for (const Step &step : declaration.steps) {
    for (const std::string &name : {step.name.text, edgeTestName(step.name.text)}) {
      if (const auto [earlier, isNew] = seen.emplace(name, step.name.location); !isNew) {
        diagnostics.report(RepeatedLatticeName, step.name.location, name)
            .note(earlier->second, "the first comes from here");
        return false;
      }
    }
  }
  return true;
}

} // namespace

LatticeNames LatticeNames::of(const std::string &lattice) {
  return {"make_" + lattice, "wrap_" + lattice, lattice + "_cell",
          lattice + "_size", lattice,           lattice + "_position"};
}

std::vector<std::string> namesDerivedFrom(const std::string &name) {
  const auto [make, wrap, cell, size, fromRows, position] = LatticeNames::of(name);
  return {make, wrap, cell, size, fromRows, position, cellOrName(name), edgeTestName(name)};
}

std::optional<Topology> buildLattice(const phrase::Lattice &declaration, Diagnostics &diagnostics) {
  if (!checkNames(declaration, diagnostics) || !checkOffsets(declaration.steps, diagnostics))
    return std::nullopt;
  Topology lattice{.name = declaration.name.text,
                   .kind = Topology::Kind::Lattice,
                   .rank = static_cast<unsigned>(declaration.steps.front().offset.size()),
                   .wrapName = LatticeNames::of(declaration.name.text).wrap};
  for (const Step &step : declaration.steps) {
    lattice.neighbors.push_back(lattice.directions.size());
    lattice.directions.push_back({step.name.text, step.offset});
  }
  lattice.comma = lattice.neighbors;
  return lattice;
}

} // namespace mgs
