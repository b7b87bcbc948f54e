#include "ir/passes/Simplify.h"

#include "ir/passes/Algebra.h"
#include "ir/passes/DeadCode.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir {
namespace {

/// Each argument that is added to a known closure copies those before it.
constexpr std::size_t maxGathered = 2 * maxUnboxedWidth;

/// Sharing an operation that makes a collection would keep it from being updated in place.
bool isShareable(const Op &op) {
  const OpcodeInfo &info = infoOf(op.opcode);
  return info.effects == Effects::None &&
         (info.ownership == Ownership::Projects ||
          (info.ownership == Ownership::Borrows && !op.type->holdsReferences()));
}

} // namespace

void Simplifier::simplify(Function &function) {
  Substitution substitution;
  function.body = rewriteRegion(function.body, substitution);
  removeDeadOps(module, function);
}

Block Simplifier::rewriteRegion(const Block &source, Substitution &substitution, Value *selector,
                                Value *outcome) {
  Scope scope(*this);
  if (outcome)
    learn(selector, outcome);
  return region([&] { return rewrite(source, substitution); });
}

Value *Simplifier::refined(Value *value) const {
  Value *constant = facts.lookup(value);
  return constant ? constant : value;
}

void Simplifier::learn(Value *value, Value *constant) {
  facts.insert(value, constant);
  if (const Op *negated = value->definedBy(Opcode::Not))
    learn(negated->operands[0], boolean(constant->equals(false)));
  if (const Op *equal = value->definedBy(Opcode::Equal);
      equal && constant->equals(true) && equal->operands[1]->constant<std::int64_t>())
    learn(equal->operands[0], equal->operands[1]);
}

Value *Simplifier::rewrite(const Block &source, Substitution &substitution) {
  for (const Op *op : source.ops) {
    location = op->location;
    if (op->isBranch()) {
      Value *selector = refined(substitution(op->operands[0]));
      substitution.bind(op, rewriteBranch(*op, selector, substitution));
      continue;
    }
    Op *copy = substitution.copyHead(module, *op);
    // Only conditions are refined: a constant in place of an element would hide where it is from.
    if (copy->is(Opcode::Require) || copy->is(Opcode::Not) || copy->is(Opcode::Equal))
      copy->operands[0] = refined(copy->operands[0]);
    if (op->regions.empty()) {
      substitution.bind(op, place(copy));
      continue;
    }
    block->ops.push_back(copy);
    if (copy->is(Opcode::Trans))
      selves.insert(copy->parameters.front());
    bool isHot = op->is(Opcode::Trans) || op->isIteration();
    llvm::SaveAndRestore hot(inHotCode, inHotCode || isHot);
    for (const Block &inner : op->regions)
      copy->regions.push_back(rewriteRegion(inner, substitution));
  }
  return substitution(source.result);
}

Value *Simplifier::rewriteBranch(const Op &op, Value *selector, Substitution &substitution) {
  Values outcomes{boolean(true), boolean(false)};
  if (op.is(Opcode::Switch)) {
    outcomes.clear();
    for (std::int64_t label : *op.labels)
      outcomes.push_back(integer(label));
    outcomes.push_back(nullptr);
  }
  if (selector->isConstant() || op.regions.size() == 1) {
    auto *taken = std::find(outcomes.begin(), outcomes.end() - 1, selector);
    return rewrite(op.regions[taken - outcomes.begin()], substitution);
  }

  Op *copy = module.newOp(op.opcode, op.type, {selector}, op.location, op);
  for (auto [source, outcome] : llvm::zip_equal(op.regions, outcomes))
    copy->regions.push_back(rewriteRegion(source, substitution, selector, outcome));
  const Block &first = copy->regions.front();
  const Block &last = copy->regions.back();
  if (op.is(Opcode::If) && first.ops.empty() && last.ops.empty()) {
    if (first.result == last.result)
      return first.result;
    if (first.result->constant<bool>() && last.result->constant<bool>())
      return first.result->equals(true) ? selector : place(Opcode::Not, op.type, {selector});
  }
  return block->ops.emplace_back(copy);
}

Value *Simplifier::place(Opcode opcode, const Type *type, Values operands,
                         const Attributes &attributes) {
  return place(module.newOp(opcode, type, std::move(operands), location, attributes));
}

Value *Simplifier::place(Op *op) {
  auto placeNew = [&](Opcode opcode, const Type *type, Values operands) {
    return place(opcode, type, std::move(operands));
  };
  if (Value *simpler = simplifyAlgebraically(*this, *op, placeNew))
    return simpler;
  // `self` has no vacated cells, so this decides the check for them.
  if (op->is(Opcode::Positions) && selves.contains(op->operands[0]))
    return place(Opcode::Size, op->type, op->operands);
  if (op->is(Opcode::Apply))
    if (const Op *closure = op->operands[0]->definedBy(Opcode::Closure);
        closure && closure->operands.size() < maxGathered)
      return applyClosure(*closure, *op);
  if (op->is(Opcode::Require) && !op->operands[0]->isConstant())
    learn(op->operands[0], boolean(true));

  return isShareable(*op) ? share(op) : block->ops.emplace_back(op);
}

Value *Simplifier::applyClosure(const Op &closure, const Op &apply) {
  Values arguments = closure.operands;
  arguments.push_back(apply.operands[1]);
  bool complete = arguments.size() == closure.callee->parameters.size();
  return place(complete ? Opcode::Call : Opcode::Closure, apply.type, arguments,
               {.callee = closure.callee});
}

Value *Simplifier::share(Op *op) {
  const void *subject = op->global ? static_cast<const void *>(op->global) : op->offset;
  Signature signature{op->opcode, op->index, op->mode, subject, op->operands};
  if (Value *earlier = done.lookup(signature))
    return earlier;
  done.insert(signature, op);
  return block->ops.emplace_back(op);
}

} // namespace mgs::ir
