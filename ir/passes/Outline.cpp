#include "ir/passes/Outline.h"

#include "ir/Walk.h"
#include "ir/analysis/Calls.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/RuleFacts.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

// In operations.
constexpr std::size_t hugeSize = 1500;
constexpr std::size_t pieceSize = 300;
/// A piece that takes or gives more values than this would cost more to call than it saves.
constexpr std::size_t maxCrossing = 100;
/// So that a long literal ends a piece before that has too many inputs.
constexpr std::size_t itemWeight = 2 * pieceSize / maxCrossing;

class Outliner {
public:
  Outliner(Module &module, const Function &function, bool runsOnWorkers)
      : module(module), name(function.name + ".piece"), runsOnWorkers(runsOnWorkers) {}

  /// Works from the inside out, so that a deep chain of branches is cut too.
  void cut(Block &block) {
    llvm::DenseMap<const Value *, std::size_t> lastUse;
    for (auto [index, op] : llvm::enumerate(block.ops)) {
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

private:
  /// Whether a loop was planned for the very code that the operation has.
  static bool isPlanned(const Op &op) {
    return op.is(Opcode::Trans) || op.is(Opcode::Generate) || op.plan.vectorised || loneStepOf(op);
  }

  /// Constant data takes no code, provided that no cut goes through it.
  std::size_t weightOf(Op &op) {
    std::size_t weight = 0;
    forEachOp({{&op}, &op}, [&](const Op &inner) {
      auto isKnown = [&](const Value *value) {
        return value->isConstant() || data.contains(value);
      };
      if ((inner.is(Opcode::Tuple) || inner.is(Opcode::Construct) || inner.is(Opcode::Elements)) &&
          llvm::all_of(inner.operands, isKnown))
        data.insert(&inner);
      else
        weight += inner.is(Opcode::Elements) ? 1 + itemWeight * inner.operands.size() : 1;
    });
    return weight;
  }

  /// Passing a reference may change its count, which threads must not do.
  bool mayCross(const Values &values) const {
    return values.size() <= maxCrossing &&
           !(runsOnWorkers &&
             llvm::any_of(values, [](Value *value) { return value->type->isCounted(); }));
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
    Function *function = module.addFunction(name);
    function->location = b.location;
    for (const Value *input : inputs)
      function->parameters.push_back(module.newParameter(input->type));
    // A lone output is given as it is, so that a tail call stays one.
    function->body = b.region([&] {
      Substitution copy(inputs, function->parameters);
      copy.copyInto(b, piece);
      return outputs.size() == 1 ? copy(outputs.front()) : b.tuple(copy(outputs));
    });
    function->resultType = function->body.result->type;
    function->effects = effectsOf(module, function->body);

    b.block = &block;
    Value *call = b.add(Opcode::Call, function->resultType, inputs, {.callee = function});
    for (auto [index, output] : llvm::enumerate(outputs))
      results.bind(output, outputs.size() == 1 ? call : b.project(call, index));
  }

  Module &module;
  std::string name;
  bool runsOnWorkers;
  llvm::DenseSet<const Value *> data;
  /// The values that calls now give in place of the operations that were moved.
  Substitution results;
};

} // namespace

void outlineHugeFunctions(Module &module) {
  const Functions onWorkers = calledOnWorkers(module);
  for (Function *function : std::vector(module.functions))
    if (sizeOf(function->body) > hugeSize)
      Outliner(module, *function, onWorkers.contains(function)).cut(function->body);
}

} // namespace mgs::ir
