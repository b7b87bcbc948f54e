#include "ir/CheckShapes.h"

#include "ir/analysis/Lengths.h"

#include <set>

namespace mgs::ir {
namespace {

constexpr DiagnosticKind LengthMustDiffer{
    Severity::Warning, "length-must-differ",
    "rule {} is a structural error whenever it matches: it {}, but a {} has a fixed shape"};

std::string describeChange(const LengthVerdict &verdict) {
  if (!verdict.matched || !verdict.replaced)
    return "changes the length of its path";
  return fmt::format("replaces {} element{} by {}", *verdict.matched,
                     verdict.matched == 1 ? "" : "s", *verdict.replaced);
}

} // namespace

void checkShapes(const Module &module, Diagnostics &diagnostics) {
  std::set<std::pair<SourceLocation, const Topology *>> warned;
  judgeLengths(module, [&](const Op &trans, const Op &check, LengthVerdict verdict) {
    const Topology *topology = trans.type->topology;
    // The rule of `filter` is not the user's, and may never match.
    if (verdict.kind != LengthVerdict::Kind::Differ || check.index == 0 ||
        !warned.emplace(check.location, topology).second)
      return;
    diagnostics
        .report(LengthMustDiffer, check.location, check.index, describeChange(verdict),
                topology->name)
        .note(trans.rules->chosenAt, "the transformation is used on a " + topology->name + " here");
  });
}

} // namespace mgs::ir
