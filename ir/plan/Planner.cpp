#include "ir/plan/Planner.h"

#include "ir/Walk.h"
#include "ir/kernel/Lower.h"

namespace mgs::ir {

void forEachParallelTrans(Module &module, llvm::function_ref<void(Op &)> visit) {
  // Gathered first, since a choice may add regions.
  std::vector<Op *> all;
  forEachOp(module, [&](Op &op) {
    if (op.is(Opcode::Trans) && op.rules->strategy == Strategy::Parallel)
      all.push_back(&op);
  });
  for (Op *trans : all)
    visit(*trans);
}

bool hasFewFields(const Type &element, std::size_t maxFields) {
  return !element.holdsReferences() && element.width() > 0 && element.width() <= maxFields &&
         !element.isUnit();
}

Obstacle obstacleToVectors(const Op &owner, const Block &region,
                           llvm::ArrayRef<const Value *> varying, VectorUse use) {
  for (const Value *value : varying)
    if (!hasFewFields(*value->type, 4))
      return "`" + toString(*value->type) + "` is not a few plain fields";
  const kernel::Outcome outcome = kernel::lowerForArray(owner, region, varying);
  if (const auto *obstacle = std::get_if<std::string>(&outcome))
    return *obstacle;
  auto isSlow = [](const kernel::Node &node) {
    return node.isVarying && (node.is(kernel::Kind::Call) || node.is(kernel::Kind::Scalar));
  };
  const auto &lowered = std::get<kernel::Kernel>(outcome);
  if (use != VectorUse::Once && lowered.hasLive(isSlow))
    return "a part of it has no vector form";
  if (use == VectorUse::WithoutRetreat &&
      lowered.hasLive([](const kernel::Node &node) { return node.isRoot; }))
    return "it may fail";
  return std::nullopt;
}

bool clearOrNote(Op &trans, const std::string &choice, const Obstacle &obstacle) {
  if (obstacle && !llvm::is_contained(trans.plan.notes, choice + ": " + *obstacle))
    trans.plan.notes.push_back(choice + ": " + *obstacle);
  return !obstacle;
}

} // namespace mgs::ir
