// After Reinking, Xie, de Moura and Leijen, "Perceus" (PLDI 2021).
//
// A block is handed a set of values that it owns, and must move or release each of them. Every
// other value that it sees is borrowed: someone outside keeps it alive. A branch or loop is handed
// the values that die in it. The regions of any other operation may run many times, so they borrow
// everything from outside.
#include "ir/passes/CountReferences.h"

#include "ir/Walk.h"
#include "ir/analysis/Ownership.h"

namespace mgs::ir {
namespace {

using ValueSet = llvm::SetVector<Value *>;
/// Where the order does not matter, and removal must be quick.
using Owned = llvm::DenseSet<const Value *>;

bool isCounted(const Value *value) { return value->type->isCounted(); }

/// Moves each read of a tuple's item or a record's field up to where the whole is defined. The
/// whole then dies early, so in `{ s with seen = x :: s.seen; n = s.n + 1 }` the set is unique.
class Unpacker {
public:
  /// Nothing leaves a region that may run many times, so each of those has an unpacker of its own.
  static void run(Block &top) {
    Unpacker unpacker;
    unpacker.unpack(top, {}, unpacker.outermost);
  }

private:
  using Reads = std::vector<Op *>;

  static bool isRead(const Op &op) {
    return (op.is(Opcode::Project) ||
            (op.is(Opcode::Payload) && op.operands[0]->type->payloads.size() == 1)) &&
           isCounted(op.operands[0]);
  }

  void unpack(Block &block, const Values &parameters, Reads &atStart) {
    for (const Value *parameter : parameters)
      homes[parameter] = &atStart;
    std::deque<Reads> after;
    for (Op *op : block.ops) {
      Reads *home = isRead(*op) ? homes.lookup(op->operands[0]) : &after.emplace_back();
      (homes[op] = home ? home : &outermost)->push_back(op);
      for (Block &region : op->regions)
        if (Reads first; op->isControl())
          unpack(region, op->parameters, first);
        else
          run(region);
    }
    block.ops = atStart;
    for (const Reads &ops : after)
      llvm::append_range(block.ops, ops);
  }

  Reads outermost;
  /// For each value, the list that its reads go to the end of.
  llvm::DenseMap<const Value *, Reads *> homes;
};

class Counter {
public:
  explicit Counter(Module &module) : module(module) {}

  void count(Function &function) {
    Unpacker::run(function.body);
    ValueSet owned;
    for (Value *parameter : function.parameters)
      if (isCounted(parameter) && !parameter->borrowed)
        owned.insert(parameter);
    count(function.body, owned);
  }

private:
  /// The counted values from outside that an operation's regions use.
  const ValueSet &countedInside(const Op &op) {
    auto [entry, isNew] = usesInside.try_emplace(&op);
    ValueSet &used = entry->second;
    if (!isNew)
      return used;
    for (const Block &region : op.regions) {
      ValueSet inRegion;
      for (const Op *inner : region.ops) {
        inRegion.set_union(inner->operands);
        inRegion.set_union(countedInside(*inner));
      }
      inRegion.insert(region.result);
      llvm::DenseSet<const Value *> local(region.ops.begin(), region.ops.end());
      local.insert(op.parameters.begin(), op.parameters.end());
      for (Value *value : inRegion)
        if (isCounted(value) && !local.contains(value))
          used.insert(value);
    }
    return used;
  }

  /// The same, and what the next turn needs of each loop that the operation may continue.
  ValueSet keptAliveBy(Op &op) {
    ValueSet kept = countedInside(op);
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
      count(b, *op, keptByOp, dying, owned, lastUser.contains(op));
      releaseIfUnused(op);
    }
    if (isCounted(block.result) && !owned.contains(block.result))
      b.add(Opcode::Retain, b.types.unit, {block.result});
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
    bool isOwned = isCounted(&op) && (!isDerived(op) || (fromOwned && isUsed));
    bool inherits = infoOf(op.opcode).ownership == Ownership::Views && isOwned &&
                    dying.remove(op.operands.front());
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
      if (isCounted(operand) && consumesOperand(op, index) &&
          !(movable.contains(operand) && moved.insert(operand).second))
        b.add(Opcode::Retain, b.types.unit, {operand});
    dying.remove_if([&](const Value *value) { return moved.contains(value); });
  }

  /// A loop borrows a value that outlives it, if each turn only walks further into that value.
  static void borrowLoopParameters(Op &loop, const ValueSet &dying) {
    for (auto [parameter, initial] : llvm::zip_equal(loop.parameters, loop.operands))
      parameter->borrowed = isCounted(parameter) && !dying.contains(initial);
    forEachTail(loop.regions.front(), [&](Op &tail) {
      if (tail.target == &loop)
        for (auto [parameter, next] : llvm::zip_equal(loop.parameters, tail.operands))
          parameter->borrowed &= rootOf(next) == parameter;
    });
  }

  void countRegions(Op &op, const ValueSet &handed) {
    if (op.is(Opcode::Loop))
      carried[&op] = handed;
    for (auto [index, region] : llvm::enumerate(op.regions)) {
      ValueSet owned = handed;
      for (Value *parameter : op.parameters)
        if (isCounted(parameter) && ownsParameter(op, index, parameter))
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
  std::map<const Op *, ValueSet> usesInside;
  /// For each loop around the current block, the owned values that last from turn to turn.
  std::map<const Op *, ValueSet> carried;
};

} // namespace

void countReferences(Module &module) {
  for (Function *function : module.functions)
    Counter(module).count(*function);
}

} // namespace mgs::ir
