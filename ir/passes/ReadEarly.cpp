#include "ir/passes/ReadEarly.h"

#include "ir/analysis/Ownership.h"

namespace mgs::ir {
namespace {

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
           holdsReferences(op.operands[0]);
  }

  static bool updatesBox(const Op &op) { return op.is(Opcode::Vacate) || op.is(Opcode::Put); }

  /// Gives null if the read stays where it is.
  Reads *homeOfRead(const Value *whole) {
    if (whole->type->is(Type::Kind::Tuple) && whole->type->isBoxed())
      return updated.lookup(whole);
    Reads *home = homes.lookup(whole);
    return home ? home : &outermost;
  }

  void unpack(Block &block, const Values &parameters, Reads &atStart) {
    for (const Value *parameter : parameters)
      homes[parameter] = &atStart;
    std::deque<Reads> after;
    for (Op *op : block.ops) {
      Reads *home = isRead(*op) ? homeOfRead(op->operands[0]) : nullptr;
      if (updatesBox(*op))
        updated.try_emplace(op->operands[0], &after.emplace_back());
      (homes[op] = home ? home : &after.emplace_back())->push_back(op);
      for (Block &region : op->regions)
        if (Reads first; op->isControl())
          unpack(region, op->parameters, first);
        else
          run(region);
    }
    for (const Op *op : block.ops)
      if (updatesBox(*op))
        updated.erase(op->operands[0]);
    block.ops = atStart;
    for (const Reads &ops : after)
      llvm::append_range(block.ops, ops);
  }

  Reads outermost;
  /// For each value, the list that its reads go to the end of.
  llvm::DenseMap<const Value *, Reads *> homes;
  /// The same, for each boxed tuple that the blocks in hand have updated.
  llvm::DenseMap<const Value *, Reads *> updated;
};

} // namespace

void readEarly(Block &body) { Unpacker::run(body); }

} // namespace mgs::ir
