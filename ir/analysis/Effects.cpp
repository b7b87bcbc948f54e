#include "ir/analysis/Effects.h"

#include "ir/Walk.h"
#include "ir/analysis/Calls.h"
#include "ir/analysis/Ownership.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

Effects effectsOfStrategy(const Op &trans) {
  // A fixed shape may have vacated cells, and a rate may be negative.
  Effects effects = trans.type->topology->hasFixedShape() ? Effects::Fails : Effects::None;
  switch (trans.rules->strategy) {
  case Strategy::Parallel:
  case Strategy::Asynchronous: return effects;
  case Strategy::Random: return effects | Effects::Draws;
  case Strategy::Stochastic: return effects | Effects::Draws | Effects::Fails;
  case Strategy::Gillespie: break;
  }
  return effects | Effects::Draws | Effects::Fails | Effects::Diverges;
}

/// Values that share their parts can take exponential time to compare.
bool isQuickToCompare(const Value *value) {
  const Op *op = value->asOp();
  auto isFlat = [](const Value *part) { return !part->type->isDeep(); };
  return isFlat(value) || (op && makesData(*op) && llvm::all_of(op->operands, isFlat));
}

} // namespace

Effects effectsOf(const Module &module, const Op &op) {
  Effects effects = infoOf(op.opcode).effects;
  if (op.is(Opcode::Call))
    effects |= op.callee->effects;
  if (op.is(Opcode::Apply))
    effects |= module.closureEffects.lookup(op.operands.front()->type) | module.foreignEffects;
  for (const Block &region : op.regions)
    effects |= effectsOf(module, region);
  return op.is(Opcode::Trans) ? without(effects, Effects::Emits) | effectsOfStrategy(op) : effects;
}

Effects effectsOf(const Module &module, const Block &block) {
  Effects effects = Effects::None;
  for (const Op *op : block.ops)
    effects |= effectsOf(module, *op);
  return effects;
}

void inferEffects(Module &module) {
  std::vector<Function *> order = reachableFunctions(module);
  llvm::DenseSet<const Function *> closedOver;
  for (Function *function : order) {
    function->effects = Effects::None;
    forEachOp(function->body, [&](Op &op) {
      if (op.is(Opcode::Closure))
        closedOver.insert(op.callee);
    });
  }
  forEachBackwardCall(order,
                      [](Function &caller, Function &) { caller.effects = Effects::Diverges; });

  module.closureEffects.clear();
  for (bool changed = true; changed;) {
    changed = false;
    auto include = [&](Effects &known, Effects more) {
      changed |= (known | more) != known;
      known |= more;
    };
    for (Function *function : order) {
      include(function->effects, effectsOf(module, function->body));
      // A closure does nothing until its last argument, so that step's type carries the effects.
      if (closedOver.contains(function))
        include(module.closureEffects[module.types.function(function->parameters.back()->type,
                                                            function->resultType)],
                function->effects);
    }
  }
}

bool isSpeculatable(Op &op) {
  if (Speculation speculation = infoOf(op.opcode).speculation; speculation != Speculation::Depends)
    return speculation == Speculation::Safe;
  switch (op.opcode) {
    using enum Opcode;
  case Divide:
  case Modulo:
    return op.type->is(Type::Kind::Float) ||
           (op.operands[1]->isConstant() && !op.operands[1]->equals(std::int64_t{0}));
  case Payload: return !op.type->holdsReferences() || op.operands[0]->type->payloads.size() == 1;
  case If:
  case Switch: return llvm::all_of(op.regions, isQuick);
  case Equal:
  case Less:
  case LessOrEqual:
  case Compare: return llvm::any_of(op.operands, isQuickToCompare);
  default: llvm_unreachable("Ops.def has the answer");
  }
}

bool isQuick(const Block &code) {
  return llvm::all_of(code.ops, [](Op *op) { return isSpeculatable(*op); });
}

bool commute(Effects a, Effects b) {
  bool bothEmit = hasAny(a, Effects::Emits) && hasAny(b, Effects::Emits);
  return !bothEmit && (onlyEmits(a) || onlyEmits(b));
}

} // namespace mgs::ir
