#include "codegen/BackendGuards.h"

#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/CommandLine.h>

namespace mgs::codegen {
namespace {

constexpr unsigned longSum = 12;

// The prologue makes room for the stack arguments of a tail call. If it is moved past an early
// exit, LLVM 19 still gives that room back there. Only a sanitizer's attribute keeps one function's
// prologue in place, and without its pass it adds no checks.
void protectTailCalls(llvm::Function &function) {
  constexpr unsigned argumentRegisters = 6;
  auto mayUseStack = [](const llvm::Instruction &instruction) {
    const auto *call = llvm::dyn_cast<llvm::CallInst>(&instruction);
    return call && call->isTailCall() && call->getCallingConv() == llvm::CallingConv::Tail &&
           call->arg_size() > argumentRegisters;
  };
  if (llvm::any_of(llvm::instructions(function), mayUseStack))
    function.addFnAttr(llvm::Attribute::SanitizeThread);
}

/// Strength reduction tries many ways to regroup each sum in a loop. It cannot see past a `freeze`,
/// which takes no code.
void cutLongSums(llvm::Function &function) {
  llvm::DenseMap<const llvm::Value *, unsigned> additions;
  for (llvm::Instruction &sum : llvm::instructions(function)) {
    const bool isSum =
        sum.getOpcode() == llvm::Instruction::Add || sum.getOpcode() == llvm::Instruction::Sub;
    if (!isSum || !sum.getType()->isIntegerTy())
      continue;
    const unsigned count =
        1 + additions.lookup(sum.getOperand(0)) + additions.lookup(sum.getOperand(1));
    if (count < longSum) {
      additions[&sum] = count;
      continue;
    }
    auto *frozen = new llvm::FreezeInst(&sum, "", std::next(sum.getIterator()));
    sum.replaceUsesWithIf(frozen, [&](const llvm::Use &use) { return use.getUser() != frozen; });
  }
}

/// With AVX-512, LLVM 19 may move logic on masks that were made from ints to the ints and back for
/// ever. It cannot see past an empty assembly statement, which takes no code.
void hideMaskOrigins(llvm::Function &function) {
  for (llvm::Instruction &mask : llvm::instructions(function)) {
    llvm::Type *type = mask.getType();
    if (!llvm::isa<llvm::BitCastInst>(mask) || !type->isVectorTy() || !type->isIntOrIntVectorTy(1))
      continue;
    const llvm::Type *origin = mask.getOperand(0)->getType();
    if (!origin->isIntegerTy() ||
        !function.getDataLayout().isLegalInteger(origin->getIntegerBitWidth()))
      continue;
    auto *barrier =
        llvm::InlineAsm::get(llvm::FunctionType::get(type, {type}, false), "", "=k,0", false);
    auto *hidden = llvm::CallInst::Create(barrier, {&mask}, "", std::next(mask.getIterator()));
    hidden->setDoesNotAccessMemory();
    hidden->setDoesNotThrow();
    mask.replaceUsesWithIf(hidden, [&](const llvm::Use &use) { return use.getUser() != hidden; });
  }
}

} // namespace

void disableDomainReassignment() {
  llvm::cl::Option *flag =
      llvm::cl::getRegisteredOptions().lookup("disable-x86-domain-reassignment");
  if (flag && flag->getNumOccurrences() == 0)
    flag->addOccurrence(0, flag->ArgStr, "true");
}

void prepareForMachineCode(llvm::Module &module, bool hasAvx512) {
  llvm::for_each(module, protectTailCalls);
  llvm::for_each(module, cutLongSums);
  if (hasAvx512)
    llvm::for_each(module, hideMaskOrigins);
}

} // namespace mgs::codegen
