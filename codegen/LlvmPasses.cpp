#include "codegen/LlvmPasses.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/InstIterator.h>
#include <llvm/IR/Instructions.h>
#include <llvm/Passes/PassBuilder.h>

namespace mgs::codegen {
namespace {

// Sizes are in instructions, before any pass. A rule of two elements takes from 70 to 300.
constexpr unsigned smallSize = 300;
constexpr unsigned largeSize = 8000;
constexpr unsigned enormousSize = 80'000;
constexpr std::size_t manyLoops = 100;
constexpr unsigned manyArms = 3000;
constexpr unsigned longChain = 900;
constexpr unsigned deepNest = 60;
constexpr unsigned longSum = 12;

/// Lists the only passes that may run on a function.
constexpr llvm::StringLiteral onlyPasses = "mgs-only-passes";

bool hasLongChain(const llvm::DominatorTree &tree) {
  return llvm::any_of(llvm::depth_first(tree.getRootNode()),
                      [](const llvm::DomTreeNode *node) { return node->getLevel() > longChain; });
}

bool hasDeepNest(const llvm::LoopInfo &loops) {
  return llvm::any_of(loops.getLoopsInPreorder(),
                      [](const llvm::Loop *loop) { return loop->getLoopDepth() > deepNest; });
}

/// Most of LLVM takes more than linear time on a large function, so the larger, the less of it
/// runs.
void rationPasses(llvm::Function &function) {
  const unsigned size = function.getInstructionCount();
  if (size <= smallSize)
    return;
  // LLVM would put the pieces of a huge function together again, since each has only one caller.
  function.addFnAttr(llvm::Attribute::NoInline);

  const llvm::DominatorTree tree(function);
  const llvm::LoopInfo loops(tree);
  auto hasManyArms = [](const llvm::BasicBlock &block) {
    return block.getTerminator()->getNumSuccessors() > manyArms;
  };
  if (llvm::any_of(function, hasManyArms)) {
    function.addFnAttr(onlyPasses, "ADCEPass");
    function.addFnAttr(llvm::Attribute::OptimizeNone);
  } else if (size > enormousSize || hasDeepNest(loops)) {
    function.addFnAttr(onlyPasses, "EarlyCSEPass SimplifyCFGPass ADCEPass");
    function.addFnAttr(llvm::Attribute::OptimizeNone);
  } else if (hasLongChain(tree)) {
    // InstCombine compares each condition with all that lead to it, and the back end would keep the
    // constants of every link in registers.
    function.addFnAttr(onlyPasses, "SROAPass EarlyCSEPass SimplifyCFGPass ADCEPass");
    function.addFnAttr(llvm::Attribute::OptimizeNone);
  } else if (size > largeSize || loops.getLoopsInPreorder().size() > manyLoops) {
    function.addFnAttr(onlyPasses,
                       "SROAPass InstCombinePass EarlyCSEPass SimplifyCFGPass ADCEPass");
  }
}

const llvm::Function *functionOf(const llvm::Any &unit) {
  if (const auto *const *loop = llvm::any_cast<const llvm::Loop *>(&unit))
    return (*loop)->getHeader()->getParent();
  const auto *const *function = llvm::any_cast<const llvm::Function *>(&unit);
  return function ? *function : nullptr;
}

bool isWorthRunning(llvm::StringRef pass, const llvm::Any &unit) {
  // Rules are vectorised as they are generated, and on long expressions this takes cubic time.
  if (pass == "SLPVectorizerPass")
    return false;
  // It may narrow the result of a function but not that of its tail call, which is then invalid.
  if (pass == "DeadArgumentEliminationPass")
    return false;
  const llvm::Function *function = functionOf(unit);
  // It would make a loop of a nested call that inlining has left unmarked. That hides a runaway
  // recursion, and puts code after the function's true tail calls.
  if (pass == "TailCallElimPass" && function->getCallingConv() == llvm::CallingConv::Tail)
    return false;
  return !function || !function->hasFnAttribute(onlyPasses) ||
         llvm::is_contained(
             llvm::split(function->getFnAttribute(onlyPasses).getValueAsString(), ' '), pass);
}

void run(llvm::TargetMachine &machine, llvm::Module &module, llvm::StringRef pipeline) {
  llvm::PassInstrumentationCallbacks filter;
  filter.registerShouldRunOptionalPassCallback(isWorthRunning);
  llvm::LoopAnalysisManager loops;
  llvm::FunctionAnalysisManager functions;
  llvm::CGSCCAnalysisManager calls;
  llvm::ModuleAnalysisManager modules;
  llvm::PassBuilder builder(&machine, {}, std::nullopt, &filter);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(calls);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, calls, modules);

  llvm::ModulePassManager passes;
  llvm::cantFail(builder.parsePassPipeline(passes, pipeline));
  passes.run(module, modules);
}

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

} // namespace

void tidy(llvm::TargetMachine &machine, llvm::Module &module) {
  llvm::for_each(module, rationPasses);
  run(machine, module, "function(sroa,adce,simplifycfg)");
}

void optimizeFully(llvm::TargetMachine &machine, llvm::Module &module) {
  llvm::for_each(module, rationPasses);
  run(machine, module, "default<O2>");
}

void prepareForMachineCode(llvm::Module &module) {
  llvm::for_each(module, protectTailCalls);
  llvm::for_each(module, cutLongSums);
}

void addAddressChecks(llvm::TargetMachine &machine, llvm::Module &module) {
  for (llvm::Function &function : module) {
    function.addFnAttr(llvm::Attribute::SanitizeAddress);
    // The sanitizer follows these at each allocation.
    function.addFnAttr("frame-pointer", "all");
  }
  run(machine, module, "asan");
}

} // namespace mgs::codegen
