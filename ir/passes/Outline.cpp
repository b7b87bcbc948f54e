#include "ir/passes/Outline.h"

#include "ir/Walk.h"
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

class Outliner {
public:
  Outliner(Module &module, const Function &function)
      : module(module), name(function.name + ".piece") {}

  /// Works from the inside out, so that a deep chain of branches is cut too.
  void cut(Block &block) {
    llvm::DenseMap<const Value *, std::size_t> lastUse;
    for (auto [index, op] : llvm::enumerate(block.ops)) {
      // The loops of a `trans`, its iteration or a `generate` were planned for the code that they
      // have.
      if (!op->is(Opcode::Trans) && !op->is(Opcode::Generate) && !loneStepOf(*op))
        for (Block &region : op->regions)
          cut(region);
      for (const Value *value : freeValues({{op}, op}))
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
  static std::size_t weightOf(Op &op) { return sizeOf({{&op}, &op}); }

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
    if (continuesOuterLoop(piece) || inputs.size() > maxCrossing || outputs.size() > maxCrossing) {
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
  /// The values that calls now give in place of the operations that were moved.
  Substitution results;
};

} // namespace

void outlineHugeFunctions(Module &module) {
  for (Function *function : std::vector(module.functions))
    if (sizeOf(function->body) > hugeSize)
      Outliner(module, *function).cut(function->body);
}

} // namespace mgs::ir
