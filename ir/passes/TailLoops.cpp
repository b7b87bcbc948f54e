#include "ir/passes/TailLoops.h"

#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/passes/Outline.h"

namespace mgs::ir {
namespace {

/// More calls than any stack could hold. Without a limit, a runaway recursion would never end.
constexpr std::int64_t maxDepth = std::int64_t{1} << 28;
constexpr Complaint stackOverflow{"stack overflow"};

/// The blocks whose results are that of `block`, and that do not end in a branch.
void findExits(Block &block, std::vector<Block *> &exits) {
  if (Op *last = block.finalOp(); last && last->isBranch())
    for (Block &region : last->regions)
      findExits(region, exits);
  else
    exits.push_back(&block);
}

class Looper : Builder {
public:
  Looper(Module &module, Function &function) : Builder(module), function(function) {
    findExits(function.body, exits);
  }

  void run() {
    const std::optional<Opcode> combine = findAccumulation();
    if (!combine && llvm::none_of(exits, [&](Block *exit) { return isSelfCall(exit->finalOp()); }))
      return;
    loop = module.newOp(Opcode::Loop, function.resultType, {}, function.location);
    if (combine)
      accumulate(*combine);
    // It will be cut into pieces, which can make a tail call but not continue a loop.
    if (sizeOf(function.body) > hugeSize) {
      if (combine)
        moveToHelper();
      return;
    }
    continueInsteadOfCalling();
    loop->regions.push_back(std::move(function.body));
    function.body = {{loop}, loop};
  }

private:
  bool isSelfCall(const Value *value) const {
    return value && value->definedBy(Opcode::Call) && value->asOp()->callee == &function;
  }

  /// The call in an exit such as `x + f y` or `f y * x`, if it could be the last thing done.
  Op *combinedCall(const Block &exit) const {
    const Op *last = exit.finalOp();
    if (!last || last->type != types.integer ||
        !(last->is(Opcode::Add) || last->is(Opcode::Multiply)))
      return nullptr;
    auto before = llvm::drop_begin(llvm::reverse(exit.ops));
    auto call = llvm::find_if_not(before, [](Op *op) { return isSpeculatable(*op); });
    if (call == before.end() || !isSelfCall(*call) || llvm::count(last->operands, *call) != 1 ||
        std::any_of(before.begin(), call, [&](const Op *op) { return uses(*op, *call); }))
      return nullptr;
    return *call;
  }

  std::optional<Opcode> findAccumulation() const {
    std::optional<Opcode> combine;
    for (const Block *exit : exits) {
      const Op *last = exit->finalOp();
      if (combinedCall(*exit))
        combine = last->opcode;
      // A tail call that may lead back here must stay one.
      else if (last && !isSelfCall(last) &&
               (last->is(Opcode::Apply) ||
                (last->is(Opcode::Call) && hasAny(last->callee->effects, Effects::Diverges))))
        return std::nullopt;
    }
    return combine;
  }

  Value *addVariable(Value *initial) {
    loop->operands.push_back(initial);
    return addParameter(*loop, initial->type);
  }

  /// Ints wrap, so sums and products may be regrouped. The total so far and the depth become
  /// further arguments of each call, which is then a tail call.
  void accumulate(Opcode combine) {
    Value *total = addVariable(integer(combine == Opcode::Add ? 0 : 1));
    Value *depth = addVariable(integer(0));
    for (Block *exit : exits) {
      block = exit;
      location = exit->finalOp() ? exit->finalOp()->location : function.location;
      if (Op *call = combinedCall(*exit); call && exit->finalOp()->is(combine)) {
        const Values &operands = exit->finalOp()->operands;
        Value *other = operands[operands[0] == call ? 1 : 0];
        exit->ops.pop_back();
        std::erase(exit->ops, call);
        require(test(Opcode::Less, depth, integer(maxDepth)), stackOverflow);
        call->operands.append(
            {compute(combine, {total, other}), compute(Opcode::Add, {depth, integer(1)})});
        exit->result = exit->ops.emplace_back(call);
      } else if (isSelfCall(exit->finalOp())) {
        exit->finalOp()->operands.append({total, depth});
      } else {
        exit->result = compute(combine, {total, exit->result});
      }
    }
  }

  /// The function calls a new one, whose further parameters are the variables of the loop.
  void moveToHelper() {
    Function *helper = module.addFunction(function.name + ".total");
    helper->resultType = function.resultType;
    helper->location = location = function.location;
    helper->parameters = function.parameters;
    helper->parameters.append(loop->parameters);
    for (const Block *exit : exits)
      if (isSelfCall(exit->finalOp()))
        exit->finalOp()->callee = helper;
    helper->body = std::move(function.body);

    for (Value *&parameter : function.parameters)
      parameter = module.newParameter(parameter->type);
    Values arguments = function.parameters;
    arguments.append(loop->operands);
    function.body = region(
        [&] { return add(Opcode::Call, function.resultType, arguments, {.callee = helper}); });
  }

  /// The parameters that change become the first variables of the loop.
  void continueInsteadOfCalling() {
    std::vector<Op *> calls;
    for (const Block *exit : exits)
      if (isSelfCall(exit->finalOp()))
        calls.push_back(exit->finalOp());
    Substitution inLoop;
    for (std::size_t index = function.parameters.size(); index-- > 0;) {
      Value *parameter = function.parameters[index];
      if (llvm::all_of(calls, [&](const Op *call) { return call->operands[index] == parameter; })) {
        for (Op *call : calls)
          call->operands.erase(call->operands.begin() + index);
        continue;
      }
      loop->operands.insert(loop->operands.begin(), parameter);
      loop->parameters.insert(loop->parameters.begin(), module.newParameter(parameter->type));
      inLoop.bind(parameter, loop->parameters.front());
    }
    for (Op *call : calls) {
      call->opcode = Opcode::Continue;
      call->callee = nullptr;
      call->target = loop;
    }
    forEachUse(function.body, [&](Value *&value) { value = inLoop(value); });
  }

  Function &function;
  std::vector<Block *> exits;
  Op *loop = nullptr;
};

} // namespace

void makeTailLoops(Module &module) {
  for (Function *function : std::vector(module.functions))
    Looper(module, *function).run();
  inferEffects(module);
}

} // namespace mgs::ir
