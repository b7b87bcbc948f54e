#include "ir/Plan.h"

#include "ir/circuit/Circuit.h"

#include <fmt/core.h>

#include <array>

namespace mgs::ir {

std::string describe(const Plan &plan) {
  if (plan.stepping.kind != Stepping::Kind::Afresh)
    return plan.stepping.kind == Stepping::Kind::Counted ? "counted steps" : "incremental steps";
  constexpr std::array loops{"general search", "stencil", "path scan", "pairs chosen on masks"};
  std::string text = loops.at(static_cast<std::size_t>(plan.loop));
  auto mention = [&](bool chosen, const std::string &words) { text += chosen ? ", " + words : ""; };
  mention(plan.vectorised, "vectorised");
  mention(plan.sizedOnce, "sized once");
  mention(plan.inPlace, "in place");
  mention(plan.keepsOrder, "no sorting");
  mention(!plan.lookups.empty(), "indexed join");
  mention(!plan.sifted.empty(), "candidates sifted in vectors");
  mention(!plan.rowwise.empty(), "starts tried in vectors");
  mention(!plan.breadthFirst.empty(), "breadth first");
  mention(plan.inBulk, "in bulk when values are few");
  mention(plan.skipsCopies, "skips the copies of a failed start");
  mention(plan.iterated, "iterated over two arrays");
  if (plan.circuit)
    mention(true, fmt::format("bit planes ({} states, {} gates)", plan.circuit->states,
                              plan.circuit->gates.size()));
  mention(plan.skipsUnchanged, "skips unchanged regions");
  mention(plan.blocksSteps, "blocks steps");
  mention(plan.threaded, "threaded");
  return text;
}

} // namespace mgs::ir
