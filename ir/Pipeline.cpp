#include "ir/Pipeline.h"

#include "ir/Printer.h"
#include "ir/Walk.h"
#include "ir/passes/Borrow.h"
#include "ir/passes/CountReferences.h"
#include "ir/passes/EmitReplacements.h"
#include "ir/passes/Fuse.h"
#include "ir/passes/Inline.h"
#include "ir/passes/MoveGlobals.h"
#include "ir/passes/PlanSteps.h"
#include "ir/passes/Planner.h"
#include "ir/passes/ProveLengths.h"
#include "ir/passes/TailLoops.h"

#include <fmt/core.h>

#include <set>

namespace mgs::ir {

std::span<const Pass> allPasses() {
  static constexpr Pass table[] = {
      // A loop can be inlined where a recursive function cannot.
      {"tail-loops", "turn a function's tail calls of itself into a loop", makeTailLoops},
      // Everything below works within one function, so this gives it something to work on.
      {"inline", "inline calls, specialise on closures and fold constants", inlineCalls},
      // A check reads the right side, which fusion could then not take apart.
      {"prove-lengths", "remove length checks that cannot fail", proveLengths},
      // Maps fuse while their right sides are still sequences.
      {"fuse", "merge maps, filters and folds", fuse},
      {"emit-replacements", "make right sides emit their values", emitReplacements, true},
      {"write-through", "emit the values of a right side without building it", fuse},

      // The planner needs the final form of each rule. Later choices refine earlier ones.
      {"counted-bags", "run one-occurrence strategies on the counts of a set or bag", planCounted},
      {"incremental", "repeat a one-occurrence strategy in place", planIncremental},
      {"stencil", "run single-element rules in one sweep, the rim apart", planStencils},
      {"scan", "run left-to-right rules on a sequence in one pass", planScans},
      {"vectorise", "run rules on a vector of elements at a time", planVectors},

      // Ownership comes last, because moving any code would upset it.
      {"move-globals", "let the last use of a top-level value take it", moveGlobals},
      {"borrow", "pass values that are only read without counting", borrowParameters},
      {"count-references", "insert retain and release", countReferences, true},
  };
  return table;
}

std::string printRemarks(const Module &module) {
  std::set<std::tuple<std::uint32_t, std::uint32_t, std::string>> remarks;
  forEachOp(module, [&](const Op &op) {
    if (!op.is(Opcode::Trans))
      return;
    std::string text =
        fmt::format("{}: remark: {} -> {}: {}\n", toString(op.location),
                    toString(*op.operands[0]->type), toString(*op.type), describe(op.plan));
    for (const std::string &obstacle : op.plan.obstacles)
      text += "  " + obstacle + "\n";
    remarks.emplace(op.location.line, op.location.column, text);
  });
  std::string all;
  for (const auto &remark : remarks)
    all += std::get<std::string>(remark);
  return all;
}

} // namespace mgs::ir
