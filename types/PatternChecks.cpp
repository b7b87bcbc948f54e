#include "types/PatternChecks.h"

#include "types/Coverage.h"

#include <algorithm>

namespace mgs {
namespace {

constexpr DiagnosticKind MissingCase{Severity::Error, "missing-case",
                                     "this `match` has no case for `{}`"};
constexpr DiagnosticKind RefutablePattern{
    Severity::Error, "refutable-pattern",
    "the pattern of {} must match every value, but this one misses `{}`"};
constexpr DiagnosticKind PatternsTooComplex{
    Severity::Error, "patterns-too-complex",
    "these patterns are too complex to check for missing cases"};
constexpr DiagnosticKind UnusedCase{Severity::Warning, "unused-case",
                                    "this case is never used: the cases before it cover it"};

using Verdict = Coverage::Verdict;

void checkExhaustive(const expr::Match &match, SourceLocation location, const TypedProgram &types,
                     Diagnostics &diagnostics) {
  Coverage coverage(types);
  for (const auto &[pattern, guard, body] : match.cases)
    if (!guard)
      coverage.add(pattern);
  const auto [verdict, example] = coverage.coversEverything();
  if (verdict == Verdict::TooComplex) {
    diagnostics.report(PatternsTooComplex, location).hint("end the `match` with a case `_ -> ...`");
  } else if (verdict == Verdict::Uncovered) {
    Diagnostic &error = diagnostics.report(MissingCase, location, example);
    if (std::ranges::any_of(match.cases, [](const auto &choice) { return choice.guard; }))
      error.hint("a case with `when` does not count, since its guard may be false");
  }
}

} // namespace

void checkCases(const expr::Match &match, SourceLocation location, const TypedProgram &types,
                Diagnostics &diagnostics) {
  checkExhaustive(match, location, types, diagnostics);
  Coverage earlier(types);
  for (const auto &[pattern, guard, body] : match.cases) {
    if (earlier.covers(pattern).verdict == Verdict::Covered)
      diagnostics.report(UnusedCase, pattern->location);
    if (!guard)
      earlier.add(pattern);
  }
}

Diagnostic *checkIrrefutable(const Pattern &pattern, std::string_view owner,
                             const TypedProgram &types, Diagnostics &diagnostics) {
  Coverage coverage(types);
  coverage.add(&pattern);
  const auto [verdict, example] = coverage.coversEverything();
  if (verdict == Verdict::Covered)
    return nullptr;
  if (verdict == Verdict::TooComplex)
    return &diagnostics.report(PatternsTooComplex, pattern.location);
  return &diagnostics.report(RefutablePattern, pattern.location, owner, example);
}

} // namespace mgs
