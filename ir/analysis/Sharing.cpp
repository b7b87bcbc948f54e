#include "ir/analysis/Sharing.h"

#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/Ownership.h"

#include <fmt/core.h>

namespace mgs::ir {
namespace {

/// Whether the operation may change a count, or anything else that threads share.
bool touchesHeap(const Op &op) {
  if (holdsReferences(&op) && !isDerived(op) && !isConstantData(&op))
    return true;
  switch (op.opcode) {
    using enum Opcode;
  case Size:
  case Fail: return false;
  case Read:
  case Apply:
  case Retain:
  case Release: return true;
  case Call:
    for (auto [index, operand] : llvm::enumerate(op.operands))
      if (holdsReferences(operand) && consumesOperand(op, index))
        return true;
    return false;
  case Emit:
  case Loop: return llvm::any_of(op.operands, holdsReferences);
  // Reading a tally moves its cursor, or flattens it.
  case Equal:
  case Less:
  case LessOrEqual:
  case Compare: return op.operands.front()->type->isDeep();
  default:
    return llvm::any_of(op.operands, [](const Value *value) { return value->type->isSetOrBag(); });
  }
}

class Examiner {
public:
  Sharing found;

  void examine(const Op &op) {
    const Effects own = op.is(Opcode::Call) ? op.callee->effects : infoOf(op.opcode).effects;
    found.effects |= own;
    if (found.obstacle)
      return;
    auto blame = [&](const char *problem) {
      return fmt::format("`{}` at {} {}", infoOf(op.opcode).name, briefly(op.location), problem);
    };
    if (printsOrDraws(own))
      found.obstacle = blame(hasAny(own, Effects::Prints) ? "prints" : "draws in order");
    else if (touchesHeap(op))
      found.obstacle = blame("uses the heap");
    else if (op.is(Opcode::Call) && seen.insert(op.callee).second)
      examine(op.callee->body);
    if (op.is(Opcode::Call) && hasAny(own, Effects::Diverges))
      found.obstacleToThreads = "`" + op.callee->name + "` may need a deep stack";
    for (const Block &region : op.regions)
      examine(region);
  }

  void examine(const Block &code) {
    for (const Op *op : code.ops)
      examine(*op);
  }

  Sharing finish() {
    if (!found.obstacleToThreads && bothLoopsAndFails(found.effects))
      found.obstacleToThreads = "it both loops and may fail";
    return found;
  }

private:
  llvm::DenseSet<const Function *> seen;
};

} // namespace

Sharing sharingOf(const Op &op) {
  Examiner examiner;
  examiner.examine(op);
  if (!examiner.found.obstacle && hasAny(examiner.found.effects, Effects::Emits))
    examiner.found.obstacle = "a loop gives the values of the rule";
  return examiner.finish();
}

Sharing sharingOf(const Block &code) {
  Examiner examiner;
  examiner.examine(code);
  return examiner.finish();
}

bool isConstantData(const Value *value) {
  // Parts may be shared, so a deep value is not followed to its end.
  constexpr std::size_t maxVisited = 100'000;
  std::vector<const Value *> pending{value};
  for (std::size_t visited = 0; !pending.empty(); ++visited) {
    const Value *next = pending.back();
    pending.pop_back();
    if (next->isConstant())
      continue;
    if (!next->asOp() || !makesData(*next->asOp()) || visited > maxVisited)
      return false;
    llvm::append_range(pending, next->asOp()->operands);
  }
  return true;
}

} // namespace mgs::ir
