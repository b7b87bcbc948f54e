#include "codegen/Calls.h"

#include "codegen/DebugInfo.h"

namespace mgs::codegen {
namespace {

using Types = llvm::SmallVector<llvm::Type *, 4>;

/// LLVM miscompiles a `tailcc` function that takes 64 KB on the stack.
constexpr std::size_t maxPassedFields = 500;

/// The fields of a function's parameters: those that are passed, and the surplus.
std::pair<Types, Layout> splitParameters(Unit &unit, const ir::Function &function) {
  Types passed;
  std::vector<Field> surplus;
  for (const ir::Value *parameter : function.parameters)
    for (const Field &field : unit.layouts.of(parameter->type).fields)
      if (passed.size() < maxPassedFields)
        passed.push_back(field.type);
      else
        surplus.push_back(field);
  return {passed, Layout(surplus)};
}

Value *placeFor(Code &code, const Layout &surplus) {
  return code.call(MGS_RUNTIME(mgs_surplus_arguments), code.getInt64(surplus.size));
}

/// What x86-64 can return in registers.
bool fitsRegisters(const Layout &layout) {
  auto floats = llvm::count_if(layout.types(), std::mem_fn(&llvm::Type::isDoubleTy));
  return floats <= 2 && std::ssize(layout.fields) - floats <= 3;
}

llvm::FunctionType *signatureOf(llvm::LLVMContext &context, Types parameters,
                                const Layout &result) {
  llvm::Type *returned = llvm::Type::getVoidTy(context);
  if (!fitsRegisters(result))
    parameters.push_back(llvm::PointerType::getUnqual(context));
  else if (result.fields.size() == 1)
    returned = result.fields.front().type;
  else if (!result.fields.empty())
    returned = llvm::StructType::get(context, result.types());
  return llvm::FunctionType::get(returned, parameters, false);
}

llvm::FunctionType *closureSignature(Code &code, const ir::Type *argument, const Layout &result) {
  Types parameters{code.getPtrTy()};
  parameters.append(code.layoutOf(argument).types());
  return signatureOf(code.unit.context, parameters, result);
}

Fields call(Code &code, llvm::FunctionCallee callee, Fields arguments, const Layout &result,
            CallKind kind) {
  if (!fitsRegisters(result))
    arguments.push_back(kind == CallKind::Tail ? code.arguments().back()
                                               : code.stackBytes(result.size));
  llvm::CallInst *returned = code.CreateCall(callee, arguments);
  returned->setCallingConv(llvm::CallingConv::Tail);
  // LLVM would turn some nested calls into jumps, and a runaway recursion into a hang.
  returned->setTailCallKind(kind == CallKind::Tail ? llvm::CallInst::TCK_MustTail
                                                   : llvm::CallInst::TCK_NoTail);
  if (kind == CallKind::Tail) {
    code.CreateRet(returned->getType()->isVoidTy() ? nullptr : returned);
    code.SetInsertPoint(code.newLabel("dead"));
    return Code::zeros(result);
  }
  if (!fitsRegisters(result))
    return code.load(result, arguments.back());
  return returnedFields(code, returned, result);
}

Layout closureLayout(Code &code, const ir::Function &callee, std::size_t given) {
  std::vector<Field> fields{{code.getPtrTy()}};
  for (const ir::Value *parameter : llvm::ArrayRef(callee.parameters).take_front(given))
    llvm::append_range(fields, code.layoutOf(parameter->type).fields);
  return Layout(fields);
}

/// A link holds the closure that was applied, and the argument with this number.
Layout linkLayout(Code &code, const ir::Function &callee, std::size_t argument) {
  std::vector<Field> fields{{code.getPtrTy()}, {code.getPtrTy(), true}};
  llvm::append_range(fields, code.layoutOf(callee.parameters[argument]->type).fields);
  return Layout(fields);
}

/// Consumes a closure, and gives its arguments. Those past the first `direct` are in links.
Fields takeArguments(Code &code, const ir::Function &callee, std::size_t direct, std::size_t given,
                     Value *closure) {
  Fields backwards;
  Value *inner = closure;
  for (std::size_t argument = given; argument-- > direct;) {
    Fields link = code.unbox(linkLayout(code, callee, argument), inner);
    llvm::append_range(backwards, llvm::reverse(FieldsRef(link).drop_front(2)));
    inner = link[1];
  }
  Fields fields = code.unbox(closureLayout(code, callee, direct), inner);
  llvm::append_range(fields, llvm::reverse(backwards));
  code.retain(closureLayout(code, callee, given), fields);
  code.release(closure);
  return Fields(FieldsRef(fields).drop_front());
}

/// The code of a closure: it calls `callee` if the argument is the last, or else makes a closure.
/// That copies the arguments so far, unless so many are to come that a chain of links is cheaper.
llvm::Function *closureCode(Code &code, const ir::Function &callee, std::size_t direct,
                            std::size_t given) {
  constexpr std::size_t mostCopies = 8;
  bool completes = given + 1 == callee.parameters.size();
  const Layout result = completes ? code.layoutOf(callee.resultType) : Layout({{code.getPtrTy()}});
  const ir::Type *next = callee.parameters[given]->type;
  auto define = [&](Code &inner, FieldsRef parameters) {
    inner.function->setCallingConv(llvm::CallingConv::Tail);
    // The callee would lose its lines if LLVM inlined it into a function that has none.
    if (inner.unit.debug)
      inner.unit.debug->enter(inner, callee.location, callee.name);
    if (!completes && callee.parameters.size() - direct > mostCopies) {
      Fields link{closureCode(inner, callee, direct, given + 1)};
      llvm::append_range(link, parameters);
      inner.CreateRet(inner.newBox(linkLayout(inner, callee, given), link));
      return;
    }
    Fields arguments = takeArguments(inner, callee, direct, given, parameters.front());
    llvm::append_range(arguments, parameters.slice(1, inner.layoutOf(next).fields.size()));
    if (completes) {
      emitCall(inner, callee, arguments, CallKind::Tail);
      inner.CreateUnreachable();
    } else {
      inner.CreateRet(emitClosure(inner, callee, given + 1, arguments));
    }
  };
  const std::string links = given > direct ? "." + std::to_string(given - direct) : "";
  return code.unit.helper(callee.name + ".apply" + std::to_string(direct) + links, &callee,
                          closureSignature(code, next, result), define);
}

} // namespace

llvm::Function *declareFunction(Unit &unit, const ir::Function &function) {
  // The prefix keeps a user's names apart from those of the C library.
  llvm::Function *declared = unit.newFunction(
      "mgs." + function.name, signatureOf(unit.context, splitParameters(unit, function).first,
                                          unit.layouts.of(function.resultType)));
  declared->setCallingConv(llvm::CallingConv::Tail);
  return declared;
}

Fields receiveArguments(Code &code, const ir::Function &function) {
  const auto [passed, surplus] = splitParameters(code.unit, function);
  Fields fields = code.arguments();
  fields.truncate(passed.size());
  if (!surplus.fields.empty())
    fields.append(code.load(surplus, placeFor(code, surplus)));
  return fields;
}

void emitReturn(Code &code, const ir::Type *type, FieldsRef result) {
  const Layout &layout = code.layoutOf(type);
  if (!fitsRegisters(layout))
    code.store(layout, result, code.arguments().back());
  if (code.getCurrentFunctionReturnType()->isVoidTy())
    code.CreateRetVoid();
  else if (result.size() == 1)
    code.CreateRet(result.front());
  else
    code.CreateAggregateRet(result.data(), result.size());
}

Fields returnedFields(Code &code, Value *returned, const Layout &result) {
  if (result.fields.size() == 1)
    return {returned};
  Fields fields;
  while (fields.size() < result.fields.size())
    fields.push_back(code.CreateExtractValue(returned, fields.size()));
  return fields;
}

Fields emitCall(Code &code, const ir::Function &callee, Fields arguments, CallKind kind) {
  if (arguments.size() > maxPassedFields) {
    const Layout surplus = splitParameters(code.unit, callee).second;
    code.store(surplus, FieldsRef(arguments).drop_front(maxPassedFields), placeFor(code, surplus));
    arguments.truncate(maxPassedFields);
  }
  return call(code, code.unit.functions.lookup(&callee), std::move(arguments),
              code.layoutOf(callee.resultType), kind);
}

Value *emitClosure(Code &code, const ir::Function &callee, std::size_t given, FieldsRef arguments) {
  Fields fields{closureCode(code, callee, given, given)};
  llvm::append_range(fields, arguments);
  return code.newBox(closureLayout(code, callee, given), fields);
}

Fields emitApply(Code &code, const ir::Type *closureType, Value *closure, FieldsRef argument,
                 CallKind kind) {
  const Layout &result = code.layoutOf(closureType->parts[1]);
  Value *entry = code.unbox(Layout({{code.getPtrTy()}}), closure).front();
  Fields arguments{closure};
  llvm::append_range(arguments, argument);
  return call(code, {closureSignature(code, closureType->parts[0], result), entry}, arguments,
              result, kind);
}

} // namespace mgs::codegen
