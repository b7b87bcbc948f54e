#include "ir/analysis/Ownership.h"

#include "ir/analysis/RuleFacts.h"
#include "ir/analysis/Windows.h"

namespace mgs::ir {

bool consumesOperand(const Op &op, std::size_t index) {
  if (op.is(Opcode::Call))
    return !op.callee->parameters[index]->borrowed;
  if (op.is(Opcode::Loop) || op.is(Opcode::Continue))
    return !(op.target ? *op.target : op).parameters[index]->borrowed;
  Ownership ownership = infoOf(op.opcode).ownership;
  return ownership == Ownership::Consumes || (ownership == Ownership::Accumulates && index == 0);
}

bool isDerived(const Op &op) {
  Ownership ownership = infoOf(op.opcode).ownership;
  return ownership == Ownership::Projects || ownership == Ownership::Views;
}

Value *rootOf(Value *value) {
  while (value->asOp() && isDerived(*value->asOp()) && !value->asOp()->operands.empty())
    value = value->asOp()->operands.front();
  return value;
}

bool isSmall(const Value *value) {
  const Op *op = value->asOp();
  return op && ((op->is(Opcode::Elements) && op->operands.size() <= maxSmallElements) ||
                (op->is(Opcode::Neighbors) && op->operands[0]->type->topology->rank > 0) ||
                (isWindow(op) && fewOffsetsOf(*op)) || (isMap(*op) && isSmall(op->operands[0])));
}

bool isDearToCopy(const Value *value) {
  const Type &type = *value->type;
  return type.holdsReferences() && !type.is(Type::Kind::String) && !type.is(Type::Kind::Function) &&
         !isSmall(value);
}

} // namespace mgs::ir
