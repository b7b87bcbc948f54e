#include "codegen/Program.h"

#include "codegen/Calls.h"
#include "codegen/Emitter.h"
#include "ir/Walk.h"

#include <llvm/ADT/MapVector.h>

namespace mgs::codegen {
namespace {

llvm::GlobalVariable *defineGlobal(Unit &unit, const ir::Global &global) {
  llvm::Constant *initial = llvm::Constant::getNullValue(
      llvm::ArrayType::get(llvm::Type::getInt64Ty(unit.context),
                           llvm::divideCeil(unit.layouts.of(global.type).size, 8)));
  if (global.flagDefault)
    initial = unit.inMemory(unit.layouts.of(global.type), constantOf(unit, *global.flagDefault));
  return new llvm::GlobalVariable(unit.module, initial->getType(), false,
                                  llvm::GlobalValue::InternalLinkage, initial,
                                  "mgs." + global.name);
}

llvm::Constant *describeFlag(Unit &unit, const ir::Global &flag) {
  using enum runtime::ParameterKind;
  runtime::ParameterKind kind = flag.type->is(ir::Type::Kind::Int)     ? Int
                                : flag.type->is(ir::Type::Kind::Float) ? Float
                                : flag.type->is(ir::Type::Kind::Bool)  ? Bool
                                                                       : String;
  return llvm::ConstantStruct::getAnon({unit.cString(flag.name),
                                        unit.integer(static_cast<std::int64_t>(kind)),
                                        unit.globals.lookup(&flag)});
}

llvm::Function *defineProcedure(Unit &unit, const char *name,
                                llvm::function_ref<void(Code &)> body) {
  auto *type = llvm::FunctionType::get(llvm::Type::getVoidTy(unit.context), false);
  return unit.helper(name, nullptr, type, [&](Code &code, FieldsRef) {
    body(code);
    code.CreateRetVoid();
  });
}

void defineGlobalsAndFunctions(Unit &unit, const ir::Module &program) {
  for (const ir::Global *global : program.globals)
    if (!global->isKept)
      unit.globals[global] = defineGlobal(unit, *global);
  for (const ir::Function *function : program.functions)
    unit.functions[function] = declareFunction(unit, *function);
  for (const ir::Function *function : program.functions)
    Emitter(unit, unit.functions.lookup(function)).define(*function);
}

llvm::Function *defineRun(Unit &unit, const ir::Module &program) {
  return defineProcedure(unit, "run", [&](Code &code) {
    for (const ir::Function *phrase : program.phrases) {
      // One function for the whole program would take LLVM more than linear time.
      unit.functions.lookup(phrase)->addFnAttr(llvm::Attribute::NoInline);
      emitCall(code, *phrase, {}, CallKind::Nested);
    }
  });
}

/// The runtime's `Program`.
llvm::Constant *describeProgram(Unit &unit, const ir::Module &program) {
  llvm::DenseSet<const ir::Global *> taken;
  forEachOp(program, [&](const ir::Op &op) {
    if (op.is(ir::Opcode::Take))
      taken.insert(op.global);
  });
  llvm::Function *run = defineRun(unit, program);
  llvm::Function *releaseGlobals = defineProcedure(unit, "release_globals", [&](Code &code) {
    for (const ir::Global *global : program.globals)
      if (const Layout &layout = code.layoutOf(global->type); !taken.contains(global))
        code.release(layout, code.load(layout, unit.globals.lookup(global), Memory::Global));
  });

  std::vector<llvm::Constant *> flags;
  for (const ir::Global *global : program.globals)
    if (global->flagDefault)
      flags.push_back(describeFlag(unit, *global));
  return unit.record({run, releaseGlobals, unit.integer(std::ssize(flags)), unit.record(flags),
                      unit.cString(unit.target.instructions)});
}

} // namespace

void emitProgram(Unit &unit, const ir::Module &program) {
  unit.typesInPlanes.emplace();
  forEachOp(program, [&](const ir::Op &op) {
    if (op.plan.kernels)
      unit.typesInPlanes->insert(op.type);
  });
  defineGlobalsAndFunctions(unit, program);
  llvm::Type *status = llvm::Type::getInt32Ty(unit.context);
  auto *type =
      llvm::FunctionType::get(status, {status, llvm::PointerType::getUnqual(unit.context)}, false);
  Code main(unit,
            llvm::Function::Create(type, llvm::Function::ExternalLinkage, "main", unit.module));
  Fields arguments = main.arguments();
  arguments.push_back(describeProgram(unit, program));
  main.CreateRet(main.call(MGS_RUNTIME(mgs_start), arguments));
}

void emitPhrases(Unit &unit, const ir::Module &program, const std::string &entryName) {
  llvm::MapVector<const ir::Global *, bool> isStored;
  forEachOp(program, [&](const ir::Op &op) {
    if (op.global && op.global->isKept)
      isStored[op.global] |= op.is(ir::Opcode::Store);
  });
  for (auto [global, isStoredHere] : isStored) {
    llvm::GlobalVariable *variable = unit.globals[global] = defineGlobal(unit, *global);
    variable->setLinkage(llvm::GlobalValue::ExternalLinkage);
    variable->setDSOLocal(isStoredHere);
    if (!isStoredHere)
      variable->setInitializer(nullptr);
  }
  defineGlobalsAndFunctions(unit, program);
  llvm::Function *run = defineRun(unit, program);
  run->setName(entryName);
  run->setLinkage(llvm::GlobalValue::ExternalLinkage);
}

} // namespace mgs::codegen
