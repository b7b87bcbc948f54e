#include "codegen/Show.h"

#include "codegen/Data.h"
#include "codegen/Scalars.h"

namespace mgs::codegen {
namespace {

using Kind = ir::Type::Kind;

void showText(Code &code, Value *text) { code.call(MGS_RUNTIME(mgs_show_text), text); }
void showText(Code &code, const std::string &text) { showText(code, code.unit.cString(text)); }

Value *hasArgument(Code &code, const ir::Type *variant, Value *tag) {
  auto *signature = llvm::FunctionType::get(code.getInt1Ty(), code.getInt64Ty(), false);
  auto define = [&](Code &inner, FieldsRef arguments) {
    inner.CreateRet(byTag(inner, variant, arguments.front(), [&](std::size_t constructor) {
                      return Fields{inner.getInt1(variant->payloads[constructor] != nullptr)};
                    }).front());
  };
  return code.CreateCall(code.unit.helper("has_argument", variant, signature, define), tag);
}

/// Whether the value needs parentheses as the argument of a constructor.
Value *isCompound(Code &code, const ir::Type *type, FieldsRef value) {
  switch (type->kind) {
  case Kind::Int: return code.CreateIsNeg(value.front());
  case Kind::Float: return code.CreateIsNeg(emitScalarOp(code, ir::Opcode::Rank, value));
  case Kind::Collection: return code.getInt1(!type->isSeq());
  case Kind::Data:
    if (type->data->isRecord || type->isEnumeration())
      return code.getFalse();
    return hasArgument(code, type, tagOf(code, type, value));
  default: return code.getFalse();
  }
}

/// A tuple, or, given the declaration that names its items, a record.
void showItems(Code &code, const ir::Type *tuple, FieldsRef value, const DataDecl *record) {
  showText(code, record ? "{" : "(");
  for (auto [index, part] : llvm::enumerate(tuple->parts)) {
    if (index > 0)
      showText(code, record ? "; " : ", ");
    if (record)
      showText(code, record->members[index].name.text + " = ");
    emitShow(code, part, project(code, tuple, value, index));
  }
  showText(code, record ? "}" : ")");
}

void showVariant(Code &code, const ir::Type *type, FieldsRef value) {
  byConstructor(code, type, value, [&](std::size_t constructor) {
    const ir::Type *payload = type->payloads[constructor];
    showText(code, type->data->members[constructor].name.text + (payload ? " " : ""));
    if (payload) {
      Fields argument = payloadOf(code, type, value, constructor);
      Value *enclosed = isCompound(code, payload, argument);
      code.when(enclosed, [&] { showText(code, "("); });
      emitShow(code, payload, argument);
      code.when(enclosed, [&] { showText(code, ")"); });
    }
    return Fields();
  });
}

void showCollection(Code &code, const ir::Type *type, FieldsRef value) {
  llvm::Function *showElement = showInMemory(code.unit, type->content());
  const Topology &topology = *type->topology;
  code.call(MGS_RUNTIME(mgs_show_collection),
            {value[0], value[1], showElement, code.unit.cString(type->isSeq() ? "" : topology.name),
             code.unit.cString(topology.wrapName), code.integer(topology.rank)});
}

void showStructure(Code &code, const ir::Type *type, FieldsRef value) {
  auto *signature = llvm::FunctionType::get(code.getVoidTy(), code.layoutOf(type).types(), false);
  auto define = [&](Code &inner, FieldsRef fields) {
    if (type->is(Kind::Tuple))
      showItems(inner, type, fields, nullptr);
    else if (type->data->isRecord)
      showItems(inner, type->payloads.front(), payloadOf(inner, type, fields, 0), type->data);
    else
      showVariant(inner, type, fields);
    inner.CreateRetVoid();
  };
  llvm::Function *show = code.unit.helper("show", type, signature, define);
  show->addFnAttr(llvm::Attribute::NoInline);
  code.CreateCall(show, value);
}

} // namespace

llvm::Function *showInMemory(Unit &unit, const ir::Type *type) {
  auto *signature = llvm::FunctionType::get(llvm::Type::getVoidTy(unit.context),
                                            llvm::PointerType::getUnqual(unit.context), false);
  return unit.helper("show_at", type, signature, [&](Code &code, FieldsRef address) {
    emitShow(code, type, code.load(code.layoutOf(type), address.front()));
    code.CreateRetVoid();
  });
}

void emitShow(Code &code, const ir::Type *type, FieldsRef value) {
  switch (type->kind) {
  case Kind::Bool:
    showText(code, code.CreateSelect(value.front(), code.unit.cString("true"),
                                     code.unit.cString("false")));
    break;
  case Kind::Int: code.call(MGS_RUNTIME(mgs_show_int), value); break;
  case Kind::Float: code.call(MGS_RUNTIME(mgs_show_float), value); break;
  case Kind::String: code.call(MGS_RUNTIME(mgs_show_string), value); break;
  case Kind::Function: showText(code, "<fun>"); break;
  case Kind::Collection: showCollection(code, type, value); break;
  case Kind::Tuple:
  case Kind::Data: showStructure(code, type, value); break;
  case Kind::Position: llvm_unreachable("a program has no name for a position");
  }
}

} // namespace mgs::codegen
