// After Reinking, Xie, de Moura and Leijen, "Perceus" (PLDI 2021).
//
// A block is handed a set of values that it owns, and must move or release each of them. Every
// other value that it sees is borrowed: someone outside keeps it alive. A branch or loop is handed
// the values that die in it. The regions of any other operation may run many times, so they borrow
// everything from outside.
#include "ir/passes/CountReferences.h"

#include "ir/Walk.h"
#include "ir/analysis/Calls.h"
#include "ir/analysis/Ownership.h"
#include "ir/passes/BundleDying.h"
#include "ir/passes/ReadEarly.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir {
namespace {

using ValueSet = llvm::SetVector<Value *>;
/// Where the order does not matter, and removal must be quick.
using Owned = llvm::DenseSet<const Value *>;

bool runsInKernelOrLanes(const Plan &plan) {
  const auto &search = plan.choicesOf<SearchLoop>();
  const auto &sweep = plan.choicesOf<SweepLoop>();
  return sweep.threaded || sweep.vectorised || plan.is<PairsLoop>() || !search.sifted.empty() ||
         !search.rowwise.empty();
}

class Counter {
public:
  Counter(Module &module, bool mayAllocate) : module(module), mayAllocate(mayAllocate) {}

  void count(Function &function) {
    readEarly(function.body);
    ValueSet owned;
    for (Value *parameter : function.parameters)
      if (holdsReferences(parameter) && !parameter->borrowed)
        owned.insert(parameter);
    count(function.body, owned);
  }

private:
  /// The values with references from outside that an operation's regions use.
  const ValueSet &referencesInside(const Op &op) {
    auto [entry, isNew] = usesInside.try_emplace(&op);
    ValueSet &used = entry->second;
    if (!isNew)
      return used;
    for (const Block &region : op.regions) {
      ValueSet inRegion;
      for (const Op *inner : region.ops) {
        inRegion.set_union(inner->operands);
        inRegion.set_union(referencesInside(*inner));
      }
      inRegion.insert(region.result);
      llvm::DenseSet<const Value *> local(region.ops.begin(), region.ops.end());
      local.insert(op.parameters.begin(), op.parameters.end());
      for (Value *value : inRegion)
        if (holdsReferences(value) && !value->isConstant() && !local.contains(value))
          used.insert(value);
    }
    return used;
  }

  /// The same, and what the next turn needs of each loop that the operation may continue.
  ValueSet keptAliveBy(Op &op) {
    ValueSet kept = referencesInside(op);
    if (!carried.empty())
      forEachTail({{&op}, &op}, [&](const Op &tail) {
        if (auto found = carried.find(tail.target); found != carried.end())
          kept.set_union(found->second);
      });
    return kept;
  }

  void count(Block &block, const ValueSet &handed) {
    Owned owned(handed.begin(), handed.end());
    std::vector<Op *> ops = std::exchange(block.ops, {});
    std::vector<ValueSet> kept;
    llvm::DenseMap<const Value *, const Value *> lastUser;
    for (Op *op : ops) {
      for (const Value *value :
           llvm::concat<Value *const>(op->operands, kept.emplace_back(keptAliveBy(*op))))
        lastUser[value] = op;
    }
    lastUser[block.result] = nullptr;

    Builder b(module);
    b.block = &block;
    auto releaseIfUnused = [&](Value *value) {
      if (!lastUser.contains(value) && owned.erase(value))
        b.add(Opcode::Release, b.types.unit, {value});
    };
    for (Value *value : handed)
      releaseIfUnused(value);
    for (auto [op, keptByOp] : llvm::zip_equal(ops, kept)) {
      b.location = op->location;
      ValueSet dying;
      for (Value *value : llvm::concat<Value *const>(op->operands, keptByOp))
        if (owned.contains(value) && lastUser[value] == op)
          dying.insert(value);
      if (op->isBranch() && mayAllocate)
        bundle(b, *op, keptByOp, dying, owned);
      count(b, *op, keptByOp, dying, owned, lastUser.contains(op));
      releaseIfUnused(op);
    }
    if (holdsReferences(block.result) && !owned.contains(block.result))
      b.add(Opcode::Retain, b.types.unit, {block.result});
  }

  /// May move many of the values that die in a branch into one, which then dies there instead.
  void bundle(Builder &b, Op &branch, ValueSet &kept, ValueSet &dying, Owned &owned) {
    ValueSet movable = dying;
    for (const auto &loop : carried)
      movable.remove_if([&loop](Value *value) { return loop.second.contains(value); });
    Op *made = bundleDying(b, branch, std::move(movable));
    if (!made)
      return;
    forEachOp({{&branch}, &branch}, [&](const Op &op) { usesInside.erase(&op); });
    kept = keptAliveBy(branch);
    for (const Value *member : made->operands)
      owned.erase(member);
    dying.remove_if([&](const Value *value) { return !owned.contains(value); });
    dying.insert(made);
  }

  /// `dying` are the owned values that `op` is the last to use.
  void count(Builder &b, Op &op, const ValueSet &kept, ValueSet dying, Owned &owned, bool isUsed) {
    bool fromOwned = !op.operands.empty() && owned.contains(op.operands.front());
    if (op.is(Opcode::Loop))
      borrowLoopParameters(op, dying);
    for (const Value *value : dying)
      owned.erase(value);
    supplyOperands(b, op, kept, dying);
    b.block->ops.push_back(&op);

    if (op.is(Opcode::Continue)) {
      owned.insert(&op);
      return;
    }
    countRegions(op, op.isControl() ? std::exchange(dying, {}) : ValueSet());
    bool isOwned = holdsReferences(&op) && (!isDerived(op) || (fromOwned && isUsed));
    bool inherits = infoOf(op.opcode).ownership == Ownership::Views && isOwned &&
                    dying.remove(op.operands.front());
    if (inherits && op.is(Opcode::Drop) && op.type->isSeq() &&
        op.type->content()->holdsReferences())
      op.mode = Mode::TakesOver;
    if (isOwned && isDerived(op) && !inherits)
      b.add(Opcode::Retain, b.types.unit, {&op});
    if (isOwned)
      owned.insert(&op);
    for (Value *value : dying)
      b.add(Opcode::Release, b.types.unit, {value});
  }

  /// An operand that is consumed moves out of `dying` if it can, and is retained if not.
  static void supplyOperands(Builder &b, const Op &op, const ValueSet &kept, ValueSet &dying) {
    Owned movable(dying.begin(), dying.end());
    for (auto [index, operand] : llvm::enumerate(op.operands))
      if (kept.contains(operand) || !consumesOperand(op, index))
        movable.erase(operand);
    Owned moved;
    for (auto [index, operand] : llvm::enumerate(op.operands))
      if (holdsReferences(operand) && consumesOperand(op, index) &&
          !(movable.contains(operand) && moved.insert(operand).second))
        b.add(Opcode::Retain, b.types.unit, {operand});
    dying.remove_if([&](const Value *value) { return moved.contains(value); });
  }

  /// A loop borrows a value that outlives it, if each turn only walks further into that value.
  static void borrowLoopParameters(Op &loop, const ValueSet &dying) {
    for (auto [parameter, initial] : llvm::zip_equal(loop.parameters, loop.operands))
      parameter->borrowed = holdsReferences(parameter) && !dying.contains(initial);
    forEachTail(loop.regions.front(), [&](Op &tail) {
      if (tail.target == &loop)
        for (auto [parameter, next] : llvm::zip_equal(loop.parameters, tail.operands))
          parameter->borrowed &= rootOf(next) == parameter;
    });
  }

  void countRegions(Op &op, const ValueSet &handed) {
    if (op.is(Opcode::Loop))
      carried[&op] = handed;
    llvm::SaveAndRestore inRegions(mayAllocate, mayAllocate && !runsInKernelOrLanes(op.plan));
    for (auto [index, region] : llvm::enumerate(op.regions)) {
      ValueSet owned = handed;
      for (Value *parameter : op.parameters)
        if (holdsReferences(parameter) && ownsParameter(op, index, parameter))
          owned.insert(parameter);
      count(region, owned);
    }
    carried.erase(&op);
  }

  static bool ownsParameter(const Op &op, std::size_t region, const Value *parameter) {
    if (op.is(Opcode::Loop))
      return !parameter->borrowed;
    // A fixpoint still needs the old value, to compare it.
    bool steps = infoOf(op.opcode).ownership == Ownership::Accumulates || op.is(Opcode::Iterate) ||
                 op.is(Opcode::Until);
    return steps && region == 0 && parameter == op.parameters.front();
  }

  Module &module;
  /// False where the code may run on worker threads or in lanes.
  bool mayAllocate;
  std::map<const Op *, ValueSet> usesInside;
  /// For each loop around the current block, the owned values that last from turn to turn.
  std::map<const Op *, ValueSet> carried;
};

} // namespace

void countReferences(Module &module) {
  const Functions onWorkers = calledOnWorkers(module);
  for (Function *function : module.functions)
    Counter(module, !onWorkers.contains(function)).count(*function);
}

} // namespace mgs::ir
