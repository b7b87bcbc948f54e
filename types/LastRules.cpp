#include "types/LastRules.h"

#include "types/Coverage.h"
#include "types/PatternChecks.h"

#include <algorithm>
#include <ranges>

namespace mgs {
namespace {

constexpr DiagnosticKind IncompleteLastRules{
    Severity::Error, "incomplete-last-rules",
    "the last rules must together match every value, but they miss `{}`"};
constexpr DiagnosticKind RateInLastRules{Severity::Error, "misplaced-rate",
                                         "one of the last rules cannot have a rate"};

constexpr const char *keepHint = "add `; x => [x]` to keep the other elements as they are";

using Verdict = Coverage::Verdict;

bool isOneUnguardedElement(const Rule &rule) {
  return rule.items.size() == 1 && !rule.items.front().repetition && !rule.items.front().guard;
}

Coverage::Answer coverageOf(std::span<const Rule> rules, const TypedProgram &types) {
  Coverage coverage(types);
  for (const Rule &rule : rules)
    coverage.add(rule.items.front().element);
  return coverage.coversEverything();
}

} // namespace

std::size_t countLastRules(const expr::Trans &trans, const TypedProgram &types,
                           Diagnostics &diagnostics) {
  const std::span<const Rule> rules = trans.rules;
  auto fallShort = [&](std::size_t count) {
    return coverageOf(rules.last(count), types).verdict != Verdict::Covered;
  };
  if (!fallShort(1))
    return 1;

  std::size_t most = 1;
  while (trans.strategy != Strategy::Gillespie && most < rules.size() &&
         isOneUnguardedElement(rules.last(most + 1).front()))
    ++most;
  const Pattern &last = *rules.back().items.front().element;
  if (const auto [verdict, example] = coverageOf(rules.last(most), types);
      verdict != Verdict::Covered) {
    if (most > 1 && verdict == Verdict::Uncovered)
      diagnostics.report(IncompleteLastRules, last.location, example).hint(keepHint);
    else
      checkIrrefutable(last, "the last rule", types, diagnostics)->hint(keepHint);
    return 1;
  }

  const auto fewer = std::views::iota(std::size_t{1}, most);
  const std::size_t count = 1 + (std::ranges::partition_point(fewer, fallShort) - fewer.begin());
  for (const Rule &rule : rules.last(count))
    if (rule.rate)
      diagnostics.report(RateInLastRules, rule.rate->location)
          .hint("together they take every element that is left over; add `; x => [x]` after them");
  return count;
}

} // namespace mgs
