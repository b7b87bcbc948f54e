#include "ir/Plan.h"

#include <array>

namespace mgs::ir {

std::string describe(const Plan &plan) {
  if (plan.stepping.kind != Stepping::Kind::Afresh)
    return plan.stepping.kind == Stepping::Kind::Counted ? "counted steps" : "incremental steps";
  constexpr std::array loops{"general search", "stencil", "path scan", "pairs chosen on masks"};
  std::string text = loops.at(plan.loop.index());
  const auto &search = plan.choicesOf<SearchLoop>();
  const auto &sweep = plan.choicesOf<SweepLoop>();
  auto mention = [&](bool chosen, const std::string &words) { text += chosen ? ", " + words : ""; };
  mention(sweep.vectorised, "vectorised");
  mention(sweep.sizedOnce, "sized once");
  mention(plan.isInPlace(), "in place");
  mention(sweep.keepsOrder, "no sorting");
  mention(!search.lookups.empty(), "indexed join");
  mention(!search.sifted.empty(), "candidates sifted in vectors");
  mention(!search.rowwise.empty(), "starts tried in vectors");
  mention(!search.breadthFirst.empty(), "breadth first");
  mention(plan.inBulk, "in bulk when values are few");
  mention(search.skipsCopies, "skips the copies of a failed start");
  mention(sweep.threaded, "threaded");
  return text;
}

} // namespace mgs::ir
