#include "ir/passes/BundleDying.h"

#include "ir/analysis/Ownership.h"

namespace mgs::ir {
namespace {

/// Up to this many values, or this many arms, releasing each value in each arm is no burden.
constexpr std::size_t few = 16;

bool hasManyArms(const Op &op, std::size_t &arms) {
  if (!op.isBranch())
    return false;
  return (arms += op.regions.size() - 1) > few || llvm::any_of(op.regions, [&](const Block &arm) {
           return llvm::any_of(arm.ops, [&](const Op *inner) { return hasManyArms(*inner, arms); });
         });
}

bool hasFewArms(const Block &arm) {
  std::size_t arms = 0;
  return llvm::none_of(arm.ops, [&](const Op *op) { return hasManyArms(*op, arms); });
}

/// Visits the operations that may run while the bundle lives.
void forEachOpUnderBundle(Op &op, llvm::function_ref<void(Op &)> visit) {
  if (!op.isBranch()) {
    forEachOp({{&op}, &op}, visit);
    return;
  }
  for (const Block &arm : op.regions)
    if (!hasFewArms(arm))
      for (Op *inner : arm.ops)
        forEachOpUnderBundle(*inner, visit);
}

/// A value that many arms use saves few releases. One that is updated would not be unique while the
/// bundle holds it.
void keepSuitable(Op &branch, llvm::SetVector<Value *> &values) {
  std::size_t arms = 0;
  llvm::DenseMap<const Value *, std::size_t> uses;
  forEachOp({{&branch}, &branch}, [&](const Op &op) {
    arms += op.isBranch() ? op.regions.size() - 1 : 0;
    for (const Value *operand : op.operands)
      ++uses[operand];
  });
  llvm::DenseSet<const Value *> updated;
  forEachOpUnderBundle(branch, [&](const Op &op) {
    for (auto [index, operand] : llvm::enumerate(op.operands))
      if (consumesOperand(op, index) && isDearToCopy(operand) && !op.is(Opcode::Elements))
        updated.insert(rootOf(operand));
  });
  values.remove_if([&](Value *value) {
    return uses.lookup(value) > arms / 4 || updated.contains(rootOf(value));
  });
}

/// An arm with few of its own takes its members out at once, which ends the bundle. Any other takes
/// each just before its first use, and never inside a loop, which was planned for the code it has.
void readFromBundle(Builder b, Block &arm, Op &bundle,
                    const llvm::DenseMap<const Value *, std::size_t> &places) {
  llvm::DenseMap<const Value *, Value *> taken;
  auto redirect = [&](Value *&value) {
    if (auto place = places.find(value); place != places.end()) {
      Value *&member = taken[value];
      value = member = member ? member : b.project(&bundle, place->second);
    }
  };
  Block old = std::exchange(arm, {});
  b.block = &arm;
  if (hasFewArms(old))
    forEachUse(old, redirect);
  for (Op *op : old.ops) {
    llvm::for_each(op->operands, redirect);
    for (Block &region : op->regions)
      if (op->isBranch())
        readFromBundle(b, region, bundle, places);
      else
        forEachUse(region, redirect);
    arm.ops.push_back(op);
  }
  arm.result = old.result;
  redirect(arm.result);
}

} // namespace

Op *bundleDying(Builder &builder, Op &branch, llvm::SetVector<Value *> dying) {
  if (std::size_t arms = 0; dying.size() <= few || !hasManyArms(branch, arms))
    return nullptr;
  keepSuitable(branch, dying);
  if (dying.size() <= few)
    return nullptr;

  Op *bundle = builder.tuple(Values(dying.begin(), dying.end()))->asOp();
  llvm::DenseMap<const Value *, std::size_t> places;
  for (auto [place, member] : llvm::enumerate(dying))
    places[member] = place;
  for (Block &arm : branch.regions)
    readFromBundle(builder, arm, *bundle, places);
  return bundle;
}

} // namespace mgs::ir
