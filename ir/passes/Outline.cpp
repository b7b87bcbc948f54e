#include "ir/passes/Outline.h"

#include "ir/Walk.h"
#include "ir/analysis/Calls.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/Ownership.h"
#include "ir/analysis/RuleFacts.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

// In weights: an ordinary operation weighs 1.
constexpr std::size_t pieceSize = 300;
/// A piece that takes or gives more values than this would cost more to call than it saves.
constexpr std::size_t maxCrossing = 100;
constexpr std::size_t maxArms = 500;
/// A matching loop has much code of its own, and several copies of each rule.
constexpr std::size_t loopWeight = 100, ruleCopies = 4;
/// So that a long literal ends a piece before that has too many inputs.
constexpr std::size_t itemWeight = 2 * pieceSize / maxCrossing;

class Outliner {
public:
  Outliner(Module &module, Function &function, bool runsOnWorkers)
      : module(module), function(function), runsOnWorkers(runsOnWorkers) {}

  void run() {
    findConstantData();
    if (weightOf(function.body) > hugeSize)
      cut(function.body);
  }

private:
  void findConstantData() {
    auto isKnown = [&](const Value *value) { return value->isConstant() || data.contains(value); };
    forEachOp(function.body, [&](const Op &op) {
      if (makesData(op) && llvm::all_of(op.operands, isKnown))
        data.insert(&op);
    });
  }

  std::size_t weightOf(const Block &block) const {
    std::size_t weight = 0;
    for (const Op *op : block.ops)
      weight += weightOf(*op);
    return weight;
  }

  /// Constant data takes no code, provided that no cut goes through it.
  std::size_t weightOf(const Op &op) const {
    if (data.contains(&op))
      return 0;
    if (op.is(Opcode::Elements))
      return 1 + itemWeight * op.operands.size();
    std::size_t inside = 0;
    for (const Block &region : op.regions)
      inside += op.is(Opcode::Trans) ? ruleCopies * sizeOf(region) : weightOf(region);
    return inside + (op.is(Opcode::Trans) ? loopWeight : 1);
  }

  /// Works from the inside out, so that a deep chain of branches is cut too.
  void cut(Block &block) {
    llvm::DenseMap<const Value *, std::size_t> lastUse;
    for (auto [index, op] : llvm::enumerate(block.ops)) {
      if (op->is(Opcode::Switch) && op->labels->size() > maxArms)
        nestArms(*op);
      if (!isPlanned(*op))
        for (Block &region : op->regions)
          cut(region);
      for (const Value *value : freeValues(*op))
        lastUse[value] = index;
    }
    lastUse[block.result] = block.ops.size();

    Block piece{{}, module.constant(Unit{})};
    std::size_t size = 0;
    const std::vector<Op *> ops = std::exchange(block.ops, {});
    for (auto [index, op] : llvm::enumerate(ops)) {
      piece.ops.push_back(op);
      size += weightOf(*op);
      if (size < pieceSize)
        continue;
      Values outputs;
      for (Op *made : piece.ops)
        if (lastUse.lookup(made) > index)
          outputs.push_back(made);
      replace(piece, outputs, block);
      piece.ops.clear();
      size = 0;
    }
    llvm::append_range(block.ops, piece.ops);
    forEachUse(block, [&](Value *&value) { value = results(value); });
  }

  /// Moves the arms past `maxArms` to a second switch in the default, which can then be cut off.
  void nestArms(Op &outer) {
    const llvm::ArrayRef labels(*outer.labels);
    Op *inner = module.newOp(Opcode::Switch, outer.type, outer.operands, outer.location,
                             {.labels = module.keep(labels.drop_front(maxArms).vec())});
    inner->regions.assign(std::move_iterator(outer.regions.begin() + maxArms),
                          std::move_iterator(outer.regions.end()));
    outer.labels = module.keep(labels.take_front(maxArms).vec());
    outer.regions.resize(maxArms);
    outer.regions.push_back({{inner}, inner});
  }

  /// Threads must not change a count, nor make the box in which many values would be returned.
  bool mayCross(const Values &values) const {
    std::vector<const Type *> types;
    for (const Value *value : values)
      types.push_back(value->type);
    return values.size() <= maxCrossing &&
           !(runsOnWorkers && module.types.tuple(types)->holdsReferences());
  }

  static bool continuesOuterLoop(const Block &piece) {
    llvm::DenseSet<const Op *> inside;
    bool leaves = false;
    forEachOp(piece, [&](const Op &op) {
      inside.insert(&op);
      leaves |= op.target && !inside.contains(op.target);
    });
    return leaves;
  }

  /// Appends a call of the piece to `block`, or, if that will not do, the piece itself.
  void replace(Block &piece, const Values &outputs, Block &block) {
    const Values inputs = llvm::to_vector<2>(freeValues(piece));
    if (continuesOuterLoop(piece) || !mayCross(inputs) || !mayCross(outputs)) {
      llvm::append_range(block.ops, piece.ops);
      return;
    }
    Builder b(module);
    b.location = piece.ops.front()->location;
    Function *callee = module.addFunction(function.name + ".piece");
    callee->location = b.location;
    for (const Value *input : inputs)
      callee->parameters.push_back(module.newParameter(input->type));
    // A lone output is given as it is, so that a tail call stays one.
    callee->body = b.region([&] {
      Substitution copy(inputs, callee->parameters);
      copy.copyInto(b, piece);
      return outputs.size() == 1 ? copy(outputs.front()) : b.tuple(copy(outputs));
    });
    callee->resultType = callee->body.result->type;
    callee->effects = effectsOf(module, callee->body);

    b.block = &block;
    Value *call = b.add(Opcode::Call, callee->resultType, inputs, {.callee = callee});
    for (auto [index, output] : llvm::enumerate(outputs))
      results.bind(output, outputs.size() == 1 ? call : b.project(call, index));
  }

  Module &module;
  Function &function;
  bool runsOnWorkers;
  llvm::DenseSet<const Value *> data;
  /// The values that calls now give in place of the operations that were moved.
  Substitution results;
};

} // namespace

void outlineHugeFunctions(Module &module) {
  const Functions onWorkers = calledOnWorkers(module);
  for (Function *function : std::vector(module.functions))
    Outliner(module, *function, onWorkers.contains(function)).run();
}

} // namespace mgs::ir
