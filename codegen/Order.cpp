#include "codegen/Order.h"

#include "codegen/Data.h"
#include "codegen/Scalars.h"

namespace mgs::codegen {
namespace {

using Kind = ir::Type::Kind;

Fields concatenate(FieldsRef a, FieldsRef b) {
  Fields both(a);
  llvm::append_range(both, b);
  return both;
}

void returnUnlessEqual(Code &code, Value *order) {
  code.when(code.CreateIsNotNull(order), [&] {
    code.CreateRet(order);
    code.SetInsertPoint(code.newLabel("dead"));
  });
}

/// Tuples are opened in place and their last item is left for the caller to return, so that a
/// chain of any length is compared by tail calls.
Value *compareMembers(Code &code, const ir::Type *type, FieldsRef a, FieldsRef b) {
  if (!type->is(Kind::Tuple))
    return emitCompare(code, type, a, b);
  Value *order = code.integer(0);
  for (auto [index, part] : llvm::enumerate(type->parts)) {
    returnUnlessEqual(code, order);
    order = emitCompare(code, part, project(code, type, a, index), project(code, type, b, index));
  }
  return order;
}

Value *compareData(Code &code, const ir::Type *type, FieldsRef a, FieldsRef b) {
  returnUnlessEqual(
      code, emitScalarOp(code, ir::Opcode::Compare, {tagOf(code, type, a), tagOf(code, type, b)}));
  if (type->isEnumeration())
    return code.integer(0);
  return byConstructor(code, type, a,
                       [&](std::size_t constructor) -> Fields {
                         const ir::Type *payload = type->payloads[constructor];
                         if (!payload)
                           return {code.integer(0)};
                         return {compareMembers(code, payload,
                                                payloadOf(code, type, a, constructor),
                                                payloadOf(code, type, b, constructor))};
                       })
      .front();
}

llvm::Function *comparator(Unit &unit, const ir::Type *type) {
  auto parameters = unit.layouts.of(type).types();
  std::size_t count = parameters.size();
  llvm::append_range(parameters, unit.layouts.of(type).types());
  auto *signature =
      llvm::FunctionType::get(llvm::Type::getInt64Ty(unit.context), parameters, false);
  return unit.helper("compare", type, signature, [&](Code &code, FieldsRef both) {
    // Those of recursive types call each other, and LLVM would unroll the cycle.
    if (type->isBoxed())
      code.function->addFnAttr(llvm::Attribute::NoInline);
    auto compare = type->is(Kind::Data) ? compareData : compareMembers;
    code.CreateRet(compare(code, type, both.take_front(count), both.drop_front(count)));
  });
}

} // namespace

Value *emitCompare(Code &code, const ir::Type *type, FieldsRef a, FieldsRef b) {
  Fields both = concatenate(a, b);
  switch (type->kind) {
  case Kind::String: return code.call(MGS_RUNTIME(mgs_compare_strings), both);
  case Kind::Collection: return code.call(MGS_RUNTIME(mgs_compare_collections), both);
  case Kind::Tuple:
  case Kind::Data: return code.CreateCall(comparator(code.unit, type), both);
  default: return emitScalarOp(code, ir::Opcode::Compare, both);
  }
}

Value *emitSame(Code &code, const ir::Type *type, FieldsRef a, FieldsRef b) {
  if (type->is(Kind::Collection))
    return code.CreateIsNotNull(code.call(MGS_RUNTIME(mgs_equal_collections), concatenate(a, b)));
  if (type->holdsReferences())
    return code.isZero(emitCompare(code, type, a, b));
  // The unused slots of a variant are zero, so plain values can be compared field by field.
  auto key = [&](Value *field) {
    return field->getType()->isFPOrFPVectorTy() ? emitScalarOp(code, ir::Opcode::Rank, field)
                                                : field;
  };
  Value *same = nullptr;
  for (auto [left, right] : llvm::zip_equal(a, b)) {
    Value *equal = code.CreateICmpEQ(key(left), key(right));
    same = same ? code.CreateAnd(same, equal) : equal;
  }
  return same ? same : code.getTrue();
}

llvm::Function *comparatorInMemory(Unit &unit, const ir::Type *type) {
  llvm::Type *pointer = llvm::PointerType::getUnqual(unit.context);
  auto *signature =
      llvm::FunctionType::get(llvm::Type::getInt64Ty(unit.context), {pointer, pointer}, false);
  return unit.helper("compare_at", type, signature, [&](Code &code, FieldsRef addresses) {
    const Layout &layout = code.layoutOf(type);
    code.CreateRet(
        emitCompare(code, type, code.load(layout, addresses[0]), code.load(layout, addresses[1])));
  });
}

} // namespace mgs::codegen
