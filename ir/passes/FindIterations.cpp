#include "ir/passes/FindIterations.h"

#include "ir/analysis/Effects.h"
#include "ir/passes/Simplify.h"

namespace mgs::ir {
namespace {

/// Reads one loop. Each question gives null or false unless the loop has the form that it asks for.
class Finder : Builder {
public:
  Finder(Module &module, Block &around, Op &loop)
      : Builder(module), loop(loop), body(loop.regions.front()) {
    block = &around;
    location = loop.location;
  }

  /// Adds the iteration, with what it needs around it, and gives it.
  Op *find() {
    if (loop.is(Opcode::FoldRange))
      return !uses(body, loop.parameters[1]) && isStep(body.result, loop.parameters[0])
                 ? iteration(Opcode::Iterate, loop.operands, loop.parameters[0], body)
                 : nullptr;
    branch = body.result->definedBy(Opcode::If);
    if (!branch || !body.finalOp())
      return nullptr;
    condition = branch->operands[0]->asOp();
    for (bool goesOnIf : {true, false}) {
      turn = &branch->regions[goesOnIf ? 0 : 1];
      exit = &branch->regions[goesOnIf ? 1 : 0];
      next = turn->result->definedBy(Opcode::Continue);
      if (!condition || !next || next->target != &loop || !exit->ops.empty())
        continue;
      if (const Op *negation = condition->definedBy(Opcode::Not)) {
        condition = negation->operands[0]->asOp();
        goesOnIf = !goesOnIf;
      }
      if (!condition || condition->operands.size() != 2)
        return nullptr;
      return loop.parameters.size() == 1 ? findFixpoint(goesOnIf) : findCount(goesOnIf);
    }
    return nullptr;
  }

private:
  static bool isStep(const Value *result, const Value *state) {
    return result->definedBy(Opcode::Trans) && result->asOp()->operands.front() == state;
  }

  Op *iteration(Opcode opcode, const Values &operands, Value *state, const Block &step) {
    Op *op = add(opcode, loop.type, operands);
    op->parameters = {state};
    op->regions = {step};
    return op;
  }

  Op *findFixpoint(bool goesOnIf) {
    Value *state = loop.parameters.front();
    Value *stepped = next->operands.front();
    auto isEither = [&](const Value *value) { return value == state || value == stepped; };
    if (!isStep(stepped, state) || goesOnIf || !condition->is(Opcode::Equal) ||
        turn->ops.size() != 1 || !llvm::all_of(condition->operands, isEither) ||
        condition->operands[0] == condition->operands[1] || !isEither(exit->result))
      return nullptr;
    return iteration(Opcode::Fixpoint, loop.operands, state,
                     {{body.ops.begin(), body.ops.end() - 1}, stepped});
  }

  Op *findCount(bool goesOnIf) {
    if (loop.parameters.size() != 2)
      return nullptr;
    std::size_t stateAt = loop.parameters[0] == exit->result ? 0 : 1;
    Value *state = loop.parameters[stateAt];
    Value *counter = loop.parameters[1 - stateAt];
    Op *advance = next->operands[1 - stateAt]->asOp();
    if (state != exit->result || counter->type != types.integer ||
        !isStep(next->operands[stateAt], state) || !advance ||
        !(advance->is(Opcode::Add) || advance->is(Opcode::Subtract)) ||
        advance->operands[0] != counter || !advance->operands[1]->equals(std::int64_t{1}))
      return nullptr;

    bool counterIsLeft = condition->operands[0] == counter;
    Value *limit = condition->operands[counterIsLeft ? 1 : 0];
    std::vector<Op *> before;
    llvm::copy_if(llvm::drop_end(body.ops), std::back_inserter(before),
                  [&](const Op *op) { return op != condition && op != branch->operands[0]; });
    Block step{{}, next->operands[stateAt]};
    llvm::copy_if(llvm::drop_end(turn->ops), std::back_inserter(step.ops),
                  [&](const Op *op) { return op != advance; });
    const Block prelude{before, limit};
    for (const Value *varying :
         std::initializer_list<const Value *>{counter, advance, condition, branch->operands[0]})
      if (uses(prelude, varying) || uses(step, varying))
        return nullptr;
    if (!llvm::is_contained(condition->operands, counter) || uses(prelude, state) ||
        effectsOf(module, prelude) != Effects::None)
      return nullptr;

    const std::optional<Count> count = countOf(*advance, counterIsLeft, goesOnIf);
    if (!count)
      return nullptr;
    llvm::append_range(block->ops, before);
    const Turns turns = turnsBetween(loop.operands[1 - stateAt], limit, *count);
    Op *steps = iteration(Opcode::Iterate, {loop.operands[stateAt], turns.count}, state, step);
    // No program lives through `max_int` steps, unless they are skipped because nothing changes.
    ifElse(turns.areEndless, [&] { return spin(); }, [&] { return unit(); });
    return steps;
  }

  /// How a counter runs to its limit.
  struct Count {
    bool rises;
    /// Otherwise it goes on until it meets the limit exactly.
    bool stopsIfPast;
    bool includesLimit;
  };

  std::optional<Count> countOf(const Op &advance, bool counterIsLeft, bool goesOnIf) const {
    const bool rises = advance.is(Opcode::Add);
    if (condition->is(Opcode::Equal) && !goesOnIf)
      return Count{.rises = rises, .stopsIfPast = false, .includesLimit = false};
    if (!condition->is(Opcode::Less) && !condition->is(Opcode::LessOrEqual))
      return std::nullopt;
    // Negating `a < b` gives `b <= a`: the sides change places, and so does the strictness.
    const bool goesOnWhileBelow = counterIsLeft == goesOnIf;
    const bool includesLimit = condition->is(Opcode::LessOrEqual) == goesOnIf;
    if (goesOnWhileBelow != rises)
      return std::nullopt;
    return Count{.rises = rises, .stopsIfPast = true, .includesLimit = includesLimit};
  }

  struct Turns {
    Value *count;
    /// Whether there are more than `max_int`, which is then the count.
    Value *areEndless;
  };

  Turns turnsBetween(Value *first, Value *limit, Count count) {
    const auto [rises, stopsIfPast, includesLimit] = count;
    Value *low = rises ? first : limit;
    Value *high = rises ? limit : first;
    Value *runs = stopsIfPast ? test(Opcode::LessOrEqual, low, high) : boolean(true);
    Value *gap = compute(Opcode::Subtract, {high, low});
    Value *all = compute(Opcode::Add, {gap, integer(includesLimit ? 1 : 0)});
    Value *overflows = test(Opcode::Less, compute(Opcode::BitOr, {gap, all}), integer(0));
    // The counter wraps instead of passing such a limit.
    Value *neverPasses = includesLimit
                             ? test(Opcode::Equal, limit, integer(rises ? INT64_MAX : INT64_MIN))
                             : boolean(false);
    Value *areEndless =
        andAlso(runs, [&] { return choose(overflows, boolean(true), neverPasses); });
    return {choose(areEndless, integer(INT64_MAX), choose(runs, all, integer(0))), areEndless};
  }

  Value *choose(Value *condition, Value *whenTrue, Value *whenFalse) {
    return ifElse(condition, [&] { return whenTrue; }, [&] { return whenFalse; });
  }

  Value *spin() {
    Op *forever = add(Opcode::Loop, types.unit);
    forever->regions.push_back(
        region([&] { return add(Opcode::Continue, types.unit, {}, {.target = forever}); }));
    return forever;
  }

  Op &loop;
  const Block &body;
  // The parts of `if condition then turn else exit`, where the turn ends with `next`.
  const Op *branch = nullptr, *condition = nullptr, *next = nullptr;
  const Block *turn = nullptr, *exit = nullptr;
};

} // namespace

void findIterations(Module &module) {
  for (Function *function : module.functions) {
    bool changed = false;
    forEachBlock(function->body, [&](Block &block) {
      for (Op *op : std::exchange(block.ops, {})) {
        bool isLoop = op->is(Opcode::Loop) || (op->is(Opcode::FoldRange) && op->is(Mode::Plain));
        if (Op *iteration = isLoop ? Finder(module, block, *op).find() : nullptr) {
          module.forward(*op, iteration);
          changed = true;
        }
        block.ops.push_back(op);
      }
    });
    if (changed)
      Simplifier(module).simplify(*function);
  }
}

} // namespace mgs::ir
