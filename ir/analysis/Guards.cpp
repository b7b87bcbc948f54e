#include "ir/analysis/Guards.h"

#include "ir/analysis/Effects.h"

namespace mgs::ir {
namespace {

class Collector {
public:
  explicit Collector(const Module &module) : module(module) {}

  Conjunction found;

  /// Returns false once it has met an effect.
  bool collect(const Block &block) {
    const Op *last = block.ops.empty() ? nullptr : block.ops.back();
    for (Op *op : block.ops) {
      bool isLastLink = op == last && op == block.result && isAnd(*op);
      if (!isLastLink && effectsOf(module, *op) != Effects::None)
        return false;
      if (!isLastLink)
        found.ops.push_back(op);
    }
    return collect(block.result);
  }

private:
  static bool isAnd(const Op &op) {
    return op.is(Opcode::If) && op.regions[1].result->equals(false) && op.regions[1].ops.empty();
  }

  bool collect(Value *condition) {
    if (!seen.insert(condition).second)
      return true;
    const Op *op = condition->asOp();
    if (op && isAnd(*op))
      return collect(op->operands[0]) && collect(op->regions[0]);
    bool negated = op && op->is(Opcode::Not);
    found.conjuncts.push_back({negated ? op->operands[0] : condition, !negated, found.ops.size()});
    return true;
  }

  const Module &module;
  std::set<const Value *> seen;
};

} // namespace

Conjunction conjunctionOf(const Module &module, const Block &guard) {
  Collector collector(module);
  collector.collect(guard);
  return std::move(collector.found);
}

std::optional<std::vector<Selector>> pathTo(const Value *part, const Value *whole) {
  if (part == whole)
    return std::vector<Selector>();
  const Op *op = part->asOp();
  if (!op || !(op->is(Opcode::Project) || op->is(Opcode::Payload) || op->is(Opcode::Tag)))
    return std::nullopt;
  std::optional<std::vector<Selector>> path = pathTo(op->operands[0], whole);
  if (path)
    path->emplace_back(op->opcode, op->index);
  return path;
}

} // namespace mgs::ir
