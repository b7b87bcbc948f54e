#include "ir/plan/Progress.h"

#include "ir/Walk.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

using Functions = llvm::SetVector<const Function *>;

bool isRun(const Op &op) {
  return op.isIteration() || (op.is(Opcode::Trans) && op.rules->strategy == Strategy::Gillespie);
}

void addCallees(const Block &block, Functions &functions) {
  forEachOp(block, [&](const Op &op) {
    if (op.callee)
      functions.insert(op.callee);
  });
}

Functions calledByWorkers(const Module &module) {
  Functions functions;
  forEachOp(module, [&](const Op &op) {
    if (op.plan.threaded)
      for (const Block &region : op.regions)
        addCallees(region, functions);
  });
  for (std::size_t next = 0; next < functions.size(); ++next)
    addCallees(functions[next]->body, functions);
  return functions;
}

class Chooser {
public:
  explicit Chooser(const Module &module) : onWorkers(calledByWorkers(module)) {
    for (const Function *function : reachableFunctions(module))
      if (isBrief(function->body))
        brief.insert(function);
    outside.insert(module.phrases.begin(), module.phrases.end());
  }

  void run() {
    for (std::size_t next = 0; next < outside.size();)
      if (const Function *function = outside[next++]; !onWorkers.contains(function))
        visit(function->body);
  }

private:
  void visit(const Block &block) {
    for (Op *op : block.ops) {
      if (op->callee)
        outside.insert(op->callee);
      if (isRun(*op))
        op->plan.progress =
            hasBriefSteps(*op) ? Plan::Progress::InStrips : Plan::Progress::EachStep;
      else if (!op->plan.threaded)
        for (const Block &region : op->regions)
          visit(region);
    }
  }

  bool hasBriefSteps(const Op &run) const {
    return !run.type->isCounted() &&
           llvm::all_of(run.regions, [&](const Block &region) { return isBrief(region); });
  }

  /// Whether the block takes a bounded time, whatever the data.
  bool isBrief(const Block &block) const {
    bool holds = true;
    forEachOp(block, [&](const Op &op) { holds = holds && isBrief(op); });
    return holds;
  }

  bool isBrief(const Op &op) const {
    switch (op.opcode) {
      using enum Opcode;
    case Call: return brief.contains(op.callee);
    case Size:
    case Positions:
    case Extent:
    case At: return true;
    case Apply:
    case Read:
    case File:
    case Print: return false;
    default:
      return op.parameters.empty() && !op.is(Loop) &&
             llvm::none_of(op.operands,
                           [](const Value *value) { return value->type->isCounted(); });
    }
  }

  const Functions onWorkers;
  llvm::DenseSet<const Function *> brief;
  /// The functions that may be called while no run is in progress.
  Functions outside;
};

} // namespace

void planProgress(Module &module) { Chooser(module).run(); }

} // namespace mgs::ir
