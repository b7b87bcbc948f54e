// Every parameter starts out borrowed and is given up when something needs to own it, after
// Ullrich and de Moura, "Counting immutable beans" (IFL 2019).
#include "ir/passes/Borrow.h"

#include "ir/Walk.h"
#include "ir/analysis/Ownership.h"

#include <llvm/ADT/SmallPtrSet.h>

namespace mgs::ir {
namespace {

/// How many parts of an argument are looked at.
constexpr std::size_t maxHeld = 64;

class Borrower {
public:
  explicit Borrower(Module &module) : module(module) {}

  void run() {
    for (Function *function : module.functions)
      for (Value *parameter : function->parameters)
        parameter->borrowed = parameter->type->holdsReferences();
    forEachOp(module, [&](Op &op) {
      if (op.is(Opcode::Loop))
        for (auto [parameter, initial] : llvm::zip_equal(op.parameters, op.operands))
          initialValues[parameter] = initial;
      // A closure owns what it holds, and hands all of it over.
      if (op.is(Opcode::Closure))
        for (Value *parameter : op.callee->parameters)
          parameter->borrowed = false;
    });
    while (std::exchange(changed, false))
      for (Function *function : module.functions)
        examine(*function);
  }

private:
  void own(Value *value) {
    if (!value->type->holdsReferences())
      return;
    Value *root = rootOf(value);
    changed |= std::exchange(root->borrowed, false);
    if (Value *initial = initialValues.lookup(root))
      own(initial);
  }

  void examine(Function &function) {
    forEachBlock(function.body, [&](Block &block) { own(block.result); });
    forEachOp(function.body, [&](Op &op) {
      for (auto [index, operand] : llvm::enumerate(op.operands)) {
        // A loop that only walks into its value needs no more than its own uses say.
        if (op.is(Opcode::Continue) && rootOf(operand) != op.target->parameters[index])
          own(op.target->parameters[index]);
        if (!op.is(Opcode::Loop) && !op.is(Opcode::Continue) && consumesOperand(op, index))
          own(operand);
      }
      if (op.is(Opcode::Call))
        keepUnique(op);
    });
    forEachTail(function.body, [&](Op &tail) {
      if (tail.is(Opcode::Call))
        for (auto [parameter, argument] : llvm::zip_equal(tail.callee->parameters, tail.operands))
          if (!outlivesCall(rootOf(argument)))
            own(parameter);
    });
  }

  /// While the caller lends one part of a value, another part that it hands over is not unique.
  void keepUnique(const Op &call) {
    llvm::SmallPtrSet<const Value *, 4> handedOver;
    for (auto [parameter, argument] : llvm::zip_equal(call.callee->parameters, call.operands))
      if (parameter->type->holdsReferences() && !parameter->borrowed)
        handedOver.insert(rootOf(argument));
    for (auto [parameter, argument] : llvm::zip_equal(call.callee->parameters, call.operands))
      if (parameter->borrowed && holdsAny(argument, handedOver))
        own(parameter);
  }

  /// Whether the value is a part of one of the `roots`, or was made around such a part.
  static bool holdsAny(Value *value, const llvm::SmallPtrSetImpl<const Value *> &roots) {
    llvm::SmallSetVector<Value *, 8> held;
    held.insert(rootOf(value));
    for (std::size_t next = 0; next < std::min(held.size(), maxHeld); ++next) {
      if (roots.contains(held[next]))
        return true;
      if (const Op *op = held[next]->asOp(); op && (makesData(*op) || op->is(Opcode::Closure)))
        for (Value *part : llvm::ArrayRef(op->operands).take_front(maxHeld))
          held.insert(rootOf(part));
    }
    return false;
  }

  static bool outlivesCall(const Value *root) {
    return root->borrowed || root->isConstant() || root->definedBy(Opcode::Load);
  }

  Module &module;
  llvm::DenseMap<const Value *, Value *> initialValues;
  bool changed = true;
};

} // namespace

void borrowParameters(Module &module) { Borrower(module).run(); }

} // namespace mgs::ir
