#include "codegen/LlvmPasses.h"

#include <llvm/ADT/StringExtras.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Dominators.h>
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
  // Its vectors, and the order of its work, are already chosen.
  if (function.hasFnAttribute(isKernelAttribute) && size <= enormousSize) {
    function.addFnAttr(onlyPasses, "SROAPass InstCombinePass EarlyCSEPass SimplifyCFGPass ADCEPass "
                                   "LoopSimplifyPass LCSSAPass LoopRotatePass LICMPass");
    return;
  }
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

} // namespace

void tidy(llvm::TargetMachine &machine, llvm::Module &module) {
  llvm::for_each(module, rationPasses);
  run(machine, module, "function(sroa,adce,simplifycfg)");
}

void optimizeFully(llvm::TargetMachine &machine, llvm::Module &module) {
  llvm::for_each(module, rationPasses);
  run(machine, module, "default<O2>");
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
