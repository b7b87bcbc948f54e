#include "ir/passes/TailLoops.h"

#include "ir/Walk.h"

namespace mgs::ir {
namespace {

void makeTailLoop(Module &module, Function &function) {
  std::vector<Op *> calls;
  forEachTail(function.body, [&](Op &tail) {
    if (tail.is(Opcode::Call) && tail.callee == &function)
      calls.push_back(&tail);
  });
  if (calls.empty())
    return;

  Op *loop = module.newOp(Opcode::Loop, function.resultType, {}, calls.front()->location);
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
  loop->regions.push_back(std::move(function.body));
  function.body = {{loop}, loop};
}

} // namespace

void makeTailLoops(Module &module) {
  for (Function *function : module.functions)
    makeTailLoop(module, *function);
}

} // namespace mgs::ir
