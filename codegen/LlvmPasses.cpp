#include "codegen/LlvmPasses.h"

#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/Passes/PassBuilder.h>

namespace mgs::codegen {
namespace {

// A large function gets only the basic passes, and an enormous one none. Sizes are in instructions,
// before any pass: a rule of two elements takes from 70 to 300.
constexpr unsigned largeSize = 8000;
constexpr std::size_t manyLoops = 100;
constexpr unsigned enormousSize = 80'000;
constexpr llvm::StringLiteral largeMark = "mgs-large";
constexpr std::array basicPasses{"SROAPass", "EarlyCSEPass", "SimplifyCFGPass", "InstCombinePass",
                                 "ADCEPass"};

bool isLarge(llvm::Function &function) {
  return function.getInstructionCount() > largeSize ||
         llvm::LoopInfo(llvm::DominatorTree(function)).getLoopsInPreorder().size() > manyLoops;
}

bool isEnormous(const llvm::Function &function) {
  // Tidying the arms of a switch takes quadratic time.
  constexpr unsigned manyArms = 3000;
  return function.getInstructionCount() > enormousSize ||
         llvm::any_of(function, [](const llvm::BasicBlock &block) {
           return block.getTerminator()->getNumSuccessors() > manyArms;
         });
}

void markBySize(llvm::Module &module) {
  for (llvm::Function &function : module) {
    if (function.isDeclaration() || !(isLarge(function) || isEnormous(function)))
      continue;
    function.addFnAttr(largeMark);
    function.addFnAttr(llvm::Attribute::NoInline);
    if (isEnormous(function))
      function.addFnAttr(llvm::Attribute::OptimizeNone);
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
  const llvm::Function *function = functionOf(unit);
  return !function || !function->hasFnAttribute(largeMark) ||
         (!function->hasOptNone() && llvm::is_contained(basicPasses, pass));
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
  markBySize(module);
  run(machine, module, "function(sroa,adce,simplifycfg)");
}

void optimizeFully(llvm::TargetMachine &machine, llvm::Module &module) {
  markBySize(module);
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
