#include "ir/passes/RewindConses.h"

#include "ir/Walk.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

using Iterator = std::vector<Op *>::iterator;

/// A piece that was cut from a phrase may store its argument in a global.
bool isCallThatKeepsNothing(const Op &op) {
  return op.is(Opcode::Call) && !op.type->holdsReferences() &&
         !hasAny(op.callee->effects, Effects::Stores);
}

/// The call that is the only use of the `cons`, with nothing before it that could take the room.
std::optional<Iterator> findCall(Iterator cons, Block &block) {
  Value *rest = (*cons)->operands[1];
  auto call = std::find_if(cons + 1, block.ops.end(), [&](const Op *op) {
    return op->type->holdsReferences() || uses(*op, *cons) || op->is(Opcode::Release) ||
           op->callee || !op->regions.empty() || op->is(Opcode::Apply) || op->is(Opcode::Emit);
  });
  bool suits = call != block.ops.end() && isCallThatKeepsNothing(**call) && uses(**call, *cons) &&
               !uses(**call, rest) && block.result != *cons &&
               std::none_of(call + 1, block.ops.end(), [&](const Op *op) {
                 return uses(*op, *cons) && !op->is(Opcode::Release);
               });
  return suits ? std::optional(call) : std::nullopt;
}

} // namespace

void rewindConses(Module &module) {
  for (Function *function : module.functions) {
    llvm::DenseSet<const Op *> tails;
    forEachTail(function->body, [&](const Op &op) { tails.insert(&op); });
    forEachBlock(function->body, [&](Block &block) {
      for (std::ptrdiff_t index = 1; index < std::ssize(block.ops); ++index) {
        Op &cons = *block.ops[index];
        if (!cons.is(Opcode::Cons) || !cons.type->isSeq() ||
            cons.type->content()->holdsReferences())
          continue;
        // The operand is retained when it stays in use, unless that is for having just been
        // derived.
        Value *rest = cons.operands[1];
        std::optional<Iterator> call = findCall(block.ops.begin() + index, block);
        if (!call || tails.contains(**call) || !block.ops[index - 1]->is(Opcode::Retain) ||
            block.ops[index - 1]->operands[0] != rest ||
            (index > 1 && block.ops[index - 2] == rest))
          continue;
        cons.mode = Mode::Rewound;
        Op *front = module.newOp(Opcode::Front, module.types.integer, {rest}, cons.location);
        block.ops.insert(*call + 1, module.newOp(Opcode::Rewind, module.types.unit, {rest, front},
                                                 cons.location));
        block.ops.insert(block.ops.begin() + index++, front);
      }
    });
  }
}

} // namespace mgs::ir
