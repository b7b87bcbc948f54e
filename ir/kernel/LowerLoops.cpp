// A recursion that ranges show to be short, such as a look down the road for the next car, is
// written out turn by turn. Each turn runs under the mask of the lanes that are still going.
#include "ir/kernel/Lowering.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir::kernel {

void Lowering::lowerContinue(const Op &op) {
  Ids next;
  for (const Value *operand : op.operands)
    next.append(fieldsOf(operand));
  Slot &turn = nextTurns.at(op.target);
  turn = {either(turn.isPresent, active()),
          equals(turn.isPresent, 0) ? next : blend(active(), next, turn.fields)};
}

Symbol Lowering::unroll(const Op &loop) {
  constexpr int maxTurns = 24;
  constexpr std::size_t maxAdded = 1200;
  const std::size_t limit = kernel.nodes.size() + maxAdded;
  llvm::SaveAndRestore<List *> inLoop(sink, nullptr);
  Slot turn{boolean(true), {}};
  for (const Value *operand : loop.operands)
    turn.fields.append(fieldsOf(operand));
  std::optional<Symbol> result;
  for (int number = 0; !equals(turn.isPresent, 0); ++number) {
    if (number == maxTurns || kernel.nodes.size() > limit)
      giveUp(loop, "may take many turns");
    llvm::ArrayRef<Id> fields = turn.fields;
    for (const Value *parameter : loop.parameters) {
      const std::size_t count = fieldTable.of(parameter->type).size();
      bind(parameter, {Ids(fields.take_front(count))});
      fields = fields.drop_front(count);
    }
    nextTurns[&loop] = {boolean(false), {}};
    // The lanes that go on get their result from a later turn.
    under(turn.isPresent, [&] {
      if (std::optional<Symbol> given = lower(loop.regions.front()))
        result = result ? blend(turn.isPresent, *given, *result, loop) : *given;
    });
    turn = nextTurns.at(&loop);
  }
  nextTurns.erase(&loop);
  return result.value_or(Symbol{zerosOf(loop.type)});
}

Symbol Lowering::lowerLoop(const Op &loop) {
  const Kernel before = kernel;
  const auto known = symbols;
  const Scope scope = currentScope;
  const auto outerTurns = nextTurns;
  try {
    if (kernel.rank > 0)
      return unroll(loop);
  } catch (const Obstacle &) {
    restore(before);
    symbols = known;
    currentScope = scope;
    nextTurns = outerTurns;
    positional.clear();
    // It would have to go on with an outer loop from within one lane.
    if (!nextTurns.empty())
      throw;
  }
  return laneByLane(loop);
}

} // namespace mgs::ir::kernel
