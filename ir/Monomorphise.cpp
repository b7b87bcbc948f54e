#include "ir/Monomorphise.h"

#include "ir/CheckShapes.h"
#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/lower/LiftFunctions.h"
#include "ir/lower/Lowering.h"

#include <set>

namespace mgs::ir {
namespace {

constexpr DiagnosticKind RepeatedEffect{
    Severity::Warning, "repeated-effect",
    "this polymorphic definition is evaluated for each of its {} types, and {} each time"};

void warnOfRepeatedEffects(const Lowering &lowering) {
  std::set<SourceLocation> warned;
  for (const auto &[location, times, code] : lowering.repeatedLets) {
    Effects effects = effectsOf(lowering.module, code);
    if (printsOrDraws(effects) && warned.insert(location).second)
      lowering.diagnostics
          .report(RepeatedEffect, location, times,
                  hasAny(effects, Effects::Files)    ? "uses a file"
                  : hasAny(effects, Effects::Prints) ? "prints"
                                                     : "draws random numbers")
          .hint("give it one type with an annotation, or move the effect into a `let` of its own");
  }
}

bool succeedsInLowering(Lowering &lowering, const Program &program) {
  Module &module = lowering.module;
  try {
    lowering.lowerProgram(program);
    if (lowering.failed)
      return false;
    liftFunctions(module, std::bind_front(&Lowering::checkCaptures, &lowering));
    for (const Function *function : module.functions)
      lowering.checkParameters(*function);
  } catch (Lowering::PastLimit) {
    return false;
  }
  module.functions = reachableFunctions(module);
  inferEffects(module);
  warnOfRepeatedEffects(lowering);
  checkShapes(module, lowering.diagnostics);
  return true;
}

} // namespace

std::unique_ptr<Module> monomorphise(const Program &program, const TypedProgram &types,
                                     Diagnostics &diagnostics) {
  auto module = std::make_unique<Module>();
  Lowering lowering(*module, types, diagnostics);
  return succeedsInLowering(lowering, program) ? std::move(module) : nullptr;
}

TopLevelLowering::TopLevelLowering() : history(std::make_unique<History>()) {}
TopLevelLowering::~TopLevelLowering() = default;

Module *TopLevelLowering::lowerNewPhrases(const Program &program, const TypedProgram &types,
                                          Diagnostics &diagnostics) {
  module.functions.clear();
  module.phrases.clear();
  std::erase_if(module.globals, [](const Global *global) { return !global->isKept; });
  // Warnings are about effects that are known; optimisation must also allow for those that are not.
  module.foreignEffects = Effects::None;
  Lowering lowering(module, types, diagnostics);
  lowering.history = history.get();
  if (!succeedsInLowering(lowering, program))
    return nullptr;
  history->phraseCount = program.phrases.size();
  module.foreignEffects =
      Effects::Fails | Effects::Diverges | Effects::Prints | Effects::Draws | Effects::Files;
  inferEffects(module);
  return &module;
}

} // namespace mgs::ir
