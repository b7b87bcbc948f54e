#include "codegen/LoopFunctions.h"

#include "codegen/Calls.h"
#include "codegen/DebugInfo.h"
#include "codegen/strategies/Strategies.h"
#include "ir/Walk.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {
namespace {

constexpr unsigned maxCopiesInPlace = 2;

/// The transformation that an operation applies, once or in a loop planned with it; or null.
const ir::Op *transformationRunBy(const ir::Op &op) {
  if (op.is(ir::Opcode::Trans))
    return &op;
  if (!loneStepOf(op) && !hasStrategyLoop(op))
    return nullptr;
  return op.regions.front().result->definedBy(ir::Opcode::Trans);
}

/// Passes a loop what it uses from outside.
class LoopCall {
public:
  /// A function with one caller is not passed constants, so that it is specialised on them.
  LoopCall(Emitter &outer, const ir::Op &op, bool isShared)
      : outer(outer), op(op), isShared(isShared), inputs(op.operands.begin(), op.operands.end()) {
    inputs.set_union(usedInside(op));
    for (const ir::Value *input : inputs)
      for (Value *field : outer.valueOf(input))
        if (isPassed(field))
          arguments.push_back(field);
  }

  llvm::Function *define(SourceLocation place) const {
    Unit &unit = outer.unit;
    const auto results = outer.layoutOf(op.type).types();
    auto *type = llvm::FunctionType::get(
        results.size() == 1 ? results.front() : llvm::StructType::get(unit.context, results),
        llvm::to_vector(llvm::map_range(arguments, std::mem_fn(&Value::getType))), false);
    Emitter e(unit,
              unit.newFunction("mgs." + (unit.debug ? unit.debug->nameAt(place) : "loop"), type));
    e.function->addFnAttr(llvm::Attribute::NoInline);
    e.namesLoops = false;
    if (unit.debug)
      unit.debug->enter(e, place);
    llvm::Argument *next = e.function->arg_begin();
    for (const ir::Value *input : inputs) {
      Fields fields = outer.valueOf(input);
      for (Value *&field : fields)
        if (isPassed(field))
          field = next++;
      e.bind(input, fields);
    }
    emitReturn(e, op.type, e.emit(op));
    return e.function;
  }

  Fields call(llvm::Function *function) const {
    return returnedFields(outer, outer.CreateCall(function, arguments), outer.layoutOf(op.type));
  }

private:
  bool isPassed(const Value *field) const { return isShared || !llvm::isa<llvm::Constant>(field); }

  Emitter &outer;
  const ir::Op &op;
  bool isShared;
  llvm::SetVector<ir::Value *> inputs;
  Fields arguments;
};

} // namespace

Fields emitInPlaceOrCall(Emitter &e, const ir::Op &op) {
  const ir::Op *trans = transformationRunBy(op);
  if (!trans && !op.plan.inBulk)
    return e.emit(op);
  const SourceLocation place = (trans ? trans : &op)->location;
  Unit::LoopCopies &copies = e.unit.loopCopies[&op];
  if (++copies.count > maxCopiesInPlace) {
    const LoopCall loop(e, op, true);
    if (!copies.shared)
      copies.shared = loop.define(place);
    return loop.call(copies.shared);
  }
  if (!trans || !e.namesLoops)
    return e.emit(op);
  const LoopCall loop(e, op, false);
  return loop.call(loop.define(place));
}

} // namespace mgs::codegen
