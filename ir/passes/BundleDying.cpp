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

/// A value that many arms use saves few releases. One that is updated might not be unique while the
/// bundle holds it, which is risked only to save very many.
void keepSuitable(Op &branch, llvm::SetVector<Value *> &values) {
  constexpr std::size_t veryMany = 5000;
  std::size_t arms = 0;
  llvm::DenseMap<const Value *, std::size_t> uses;
  llvm::DenseSet<const Value *> updated;
  forEachOp({{&branch}, &branch}, [&](const Op &op) {
    arms += op.isBranch() ? op.regions.size() - 1 : 0;
    for (auto [index, operand] : llvm::enumerate(op.operands)) {
      ++uses[operand];
      if (consumesOperand(op, index) && isDearToCopy(operand) && !op.is(Opcode::Elements))
        updated.insert(rootOf(operand));
    }
  });
  const bool sparesUpdated = arms * values.size() <= veryMany;
  values.remove_if([&](Value *value) {
    return uses.lookup(value) > arms / 4 || (sparesUpdated && updated.contains(rootOf(value)));
  });
}

/// A block takes each member out once, just before its first use there. Nothing is added to a loop,
/// which may have been planned for the code that it has.
void readFromBundle(Builder b, Block &arm, Op &bundle,
                    const llvm::DenseMap<const Value *, std::size_t> &places) {
  llvm::DenseMap<const Value *, Value *> taken;
  auto redirect = [&](Value *&value) {
    if (auto place = places.find(value); place != places.end()) {
      Value *&member = taken[value];
      value = member = member ? member : b.project(&bundle, place->second);
    }
  };
  b.block = &arm;
  for (Op *op : std::exchange(arm.ops, {})) {
    llvm::for_each(op->operands, redirect);
    for (Block &region : op->regions)

      if (op->isBranch())
        readFromBundle(b, region, bundle, places);
      else
        forEachUse(region, redirect);
    arm.ops.push_back(op);
  }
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
