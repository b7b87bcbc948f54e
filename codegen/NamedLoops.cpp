#include "codegen/NamedLoops.h"

#include "codegen/Calls.h"
#include "codegen/DebugInfo.h"
#include "codegen/strategies/Strategies.h"
#include "ir/Walk.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {

const ir::Op *transformationRunBy(const ir::Op &op) {
  if (op.is(ir::Opcode::Trans))
    return &op;
  if (!loneStepOf(op) && !hasStrategyLoop(op))
    return nullptr;
  return op.regions.front().result->definedBy(ir::Opcode::Trans);
}

Fields emitNamedLoop(Emitter &outer, const ir::Op &op) {
  llvm::SetVector<ir::Value *> inputs(op.operands.begin(), op.operands.end());
  inputs.set_union(usedInside(op));

  // Constants are not passed, so that the loop is specialised on them as it is without `-g`.
  Fields arguments;
  llvm::SmallVector<llvm::Type *> parameters;
  for (const ir::Value *input : inputs)
    for (Value *field : outer.valueOf(input))
      if (!llvm::isa<llvm::Constant>(field)) {
        arguments.push_back(field);
        parameters.push_back(field->getType());
      }

  DebugInfo &debug = *outer.unit.debug;
  const SourceLocation place = transformationRunBy(op)->location;
  auto *view = llvm::StructType::get(outer.unit.context, outer.layoutOf(op.type).types());
  Emitter e(outer.unit, outer.unit.newFunction("mgs." + debug.nameAt(place),
                                               llvm::FunctionType::get(view, parameters, false)));
  e.function->addFnAttr(llvm::Attribute::NoInline);
  e.namesLoops = false;
  debug.enter(e, place);
  llvm::Argument *next = e.function->arg_begin();
  for (const ir::Value *input : inputs) {
    Fields fields = outer.valueOf(input);
    for (Value *&field : fields)
      if (!llvm::isa<llvm::Constant>(field))
        field = next++;
    e.bind(input, fields);
  }
  emitReturn(e, op.type, e.emit(op));

  Value *result = outer.CreateCall(e.function, arguments);
  return {outer.CreateExtractValue(result, 0), outer.CreateExtractValue(result, 1)};
}

} // namespace mgs::codegen
