// Functions are optimised on demand, a callee before the call, so every decision sees the callee's
// final size. A callee that is still in progress is part of a cycle and stays a call.
#include "ir/passes/Inline.h"

#include "ir/analysis/Effects.h"
#include "ir/analysis/Ownership.h"
#include "ir/passes/DeadCode.h"
#include "ir/passes/Simplify.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir {
namespace {

// The largest callee, in operations, that is inlined for each reason.
constexpr std::size_t maxSmall = 24;
constexpr std::size_t maxHigherOrder = 400;
constexpr std::size_t maxUsedOnce = 400;
constexpr std::size_t maxInHotCode = 3000;

/// Passing this many values costs as much as another operation.
constexpr std::size_t operandsPerOperation = 4;

/// How many operations inlining may add to one function, besides some for each that it has.
constexpr std::size_t baseFuel = 8000;
/// How much of that all functions may take together.
constexpr std::size_t baseFuelOfAll = 8 * baseFuel;
/// What specialising, and inlining callees that are not small, may add to the module.
constexpr std::size_t baseModuleFuel = 30'000;
constexpr std::size_t fuelPerOperation = 20;
/// The most parameters that specialising may leave a function with, unless it has a matching loop.
constexpr std::size_t maxParameters = 32;
/// How often a specialised function may be specialised again.
constexpr unsigned maxGeneration = 3;
/// The most operations that a constant may take for its loads to be replaced by it.
constexpr std::size_t maxUnfolded = 300;
/// What a closure counts as if it holds others, since each of those will be inlined at every use.
constexpr std::size_t nestingCost = 12;

struct Summary {
  enum class State : std::uint8_t { Untouched, InProgress, Done };
  State state = State::Untouched;
  std::size_t references = 0;
  std::size_t size = 0;
  bool callsItself = false;
  unsigned generation = 0;
  /// The operations in its specialised copies.
  std::size_t copied = 0;
};

/// A callee, a parameter of it, and the function and length of the closure that is passed there.
using Specialisation = std::tuple<const Function *, std::size_t, const Function *, std::size_t>;

struct Ledger {
  std::size_t fuel = baseModuleFuel;
  std::size_t baseFuelLeft = baseFuelOfAll;
  std::map<const Function *, Summary> summaries;
  std::map<Specialisation, Function *> specialisations;
  /// For a global, code that gives the same value and can stand anywhere.
  std::map<const Global *, Block> unfoldings;
};

void optimise(Module &module, Ledger &ledger, Function &function);

/// The number of operations in a value made only of literals and data, or a huge one.
std::size_t sizeAsConstant(const Value *value, std::size_t limit) {
  const Op *op = value->asOp();
  if (value->isConstant())
    return 1;
  if (!op || op->type->isBoxed() || !makesData(*op))
    return limit + 1;
  std::size_t size = 1;
  for (const Value *operand : op->operands)
    if (size <= limit)
      size += sizeAsConstant(operand, limit - size);
  return size;
}

class Inliner : public Simplifier {
public:
  Inliner(Module &module, Ledger &ledger, std::size_t fuel)
      : Simplifier(module), ledger(ledger), fuel(fuel) {}

  std::size_t fuelLeft() const { return fuel; }

private:
  using Simplifier::place;

  Value *place(Op *op) override {
    if (op->is(Opcode::Call))
      return call(op);
    if (op->is(Opcode::Store))
      recordUnfolding(*op);
    if (auto found = ledger.unfoldings.find(op->global);
        op->is(Opcode::Load) && found != ledger.unfoldings.end()) {
      Substitution substitution;
      return rewrite(found->second, substitution);
    }
    return Simplifier::place(op);
  }

  Value *call(Op *op) {
    Function &callee = *op->callee;
    optimise(module, ledger, callee);
    if (shouldInline(*op)) {
      const std::size_t size = ledger.summaries[&callee].size;
      fuel -= size;
      ledger.fuel -= size > maxSmall ? size : 0;
      active.push_back(&callee);
      Substitution arguments(callee.parameters, op->operands);
      llvm::SaveAndRestore afterwards(location);
      Value *result = rewrite(callee.body, arguments);
      active.pop_back();
      return result;
    }
    for (auto [index, argument] : llvm::enumerate(op->operands))
      if (const Op *closure = argument->definedBy(Opcode::Closure);
          closure && shouldSpecialise(callee, index, *closure)) {
        Values arguments = op->operands;
        arguments.insert(arguments.erase(arguments.begin() + index), closure->operands.begin(),
                         closure->operands.end());
        return place(Opcode::Call, op->type, arguments,
                     {.callee = specialise(callee, index, *closure)});
      }
    return Simplifier::place(op);
  }

  bool shouldInline(const Op &call) {
    const Summary &callee = ledger.summaries[call.callee];
    if (callee.state != Summary::State::Done || callee.callsItself || callee.size > fuel ||
        llvm::is_contained(active, call.callee))
      return false;
    bool givenClosure = llvm::any_of(
        call.operands, [](const Value *value) { return value->definedBy(Opcode::Closure); });
    return callee.size <= maxSmall ||
           callee.size <= std::min(ledger.fuel, std::max({givenClosure ? maxHigherOrder : 0,
                                                          callee.references == 1 ? maxUsedOnce : 0,
                                                          inHotCode ? maxInHotCode : 0}));
  }

  /// A recursive function must pass the parameter on unchanged, or there would be no end of copies.
  bool shouldSpecialise(const Function &callee, std::size_t index, const Op &closure) {
    if (ledger.specialisations.contains({&callee, index, closure.callee, closure.operands.size()}))
      return true;
    bool unchanged = true;
    bool isWorthwhile = callee.parameters.size() + closure.operands.size() <= maxParameters;
    forEachOp(callee.body, [&](const Op &op) {
      isWorthwhile |= op.is(Opcode::Trans) || op.is(Opcode::Generate) || op.isIteration();
      if (op.is(Opcode::Call) && op.callee == &callee)
        unchanged &= op.operands[index] == callee.parameters[index];
    });
    const std::size_t size = sizeOf(callee.body);
    return unchanged && ledger.summaries[&callee].generation < maxGeneration &&
           ledger.summaries[closure.callee].generation < maxGeneration && size <= ledger.fuel &&
           (size <= maxHigherOrder || ledger.summaries[&callee].copied <= baseFuel) && isWorthwhile;
  }

  /// A copy of `callee` that takes the closure's arguments in place of the closure.
  Function *specialise(const Function &callee, std::size_t index, const Op &closure) {
    Function *&copy =
        ledger.specialisations[{&callee, index, closure.callee, closure.operands.size()}];
    if (copy)
      return copy;
    const std::size_t size = sizeOf(callee.body);
    ledger.fuel -= size;
    ledger.summaries[&callee].copied += size;
    copy = module.addFunction(callee.name + "." + closure.callee->name);
    copy->resultType = callee.resultType;
    copy->effects = callee.effects;
    copy->location = callee.location;
    ledger.summaries[copy].generation = 1 + std::max(ledger.summaries[&callee].generation,
                                                     ledger.summaries[closure.callee].generation);
    auto newParameter = [&](const Value *like) {
      return copy->parameters.emplace_back(module.newParameter(like->type));
    };
    copy->body = region([&] {
      Substitution substitution;
      for (const Value *parameter : callee.parameters)
        substitution.bind(parameter, parameter != callee.parameters[index]
                                         ? newParameter(parameter)
                                         : add(Opcode::Closure, closure.type,
                                               llvm::to_vector<2>(
                                                   llvm::map_range(closure.operands, newParameter)),
                                               closure));
      return substitution.copyInto(*this, callee.body);
    });
    return copy;
  }

  void recordUnfolding(const Op &store) {
    Value *value = store.operands[0];
    if (!value->definedBy(Opcode::Closure) && sizeAsConstant(value, maxUnfolded) > maxUnfolded)
      return;
    Block &phrase = *block;
    std::size_t budget = maxUnfolded;
    ledger.unfoldings[store.global] =
        region([&] { return unfold(value, store.global->name, phrase, budget); });
  }

  /// Whatever a closure holds that is not a constant gets a global of its own.
  Value *unfold(Value *value, const std::string &name, Block &phrase, std::size_t &budget) {
    Op *op = value->asOp();
    if (value->isConstant())
      return value;
    auto isClosure = [](const Value *part) { return part->definedBy(Opcode::Closure); };
    const std::size_t cost =
        isClosure(value) && llvm::any_of(op->operands, isClosure) ? nestingCost : 1;
    if (budget >= cost && op &&
        (op->is(Opcode::Closure) || op->is(Opcode::Load) || sizeAsConstant(op, budget) <= budget)) {
      budget -= cost;
      Values operands;
      for (Value *operand : op->operands)
        operands.push_back(unfold(operand, name, phrase, budget));
      return add(op->opcode, op->type, operands, *op);
    }
    Global *part = module.addGlobal(name + ".part", value->type);
    phrase.ops.push_back(
        module.newOp(Opcode::Store, types.unit, {value}, location, {.global = part}));
    return add(Opcode::Load, value->type, {}, {.global = part});
  }

  Ledger &ledger;
  std::size_t fuel;
  /// The functions whose bodies are being copied.
  std::vector<const Function *> active;
};

void optimise(Module &module, Ledger &ledger, Function &function) {
  Summary &summary = ledger.summaries[&function];
  if (summary.state != Summary::State::Untouched)
    return;
  summary.state = Summary::State::InProgress;
  const std::size_t granted = std::min(baseFuel, ledger.baseFuelLeft);
  Inliner inliner(module, ledger, granted + fuelPerOperation * sizeOf(function.body));
  inliner.simplify(function);
  ledger.baseFuelLeft -=
      std::min(ledger.baseFuelLeft, granted - std::min(granted, inliner.fuelLeft()));
  function.effects = effectsOf(module, function.body);
  forEachOp(function.body, [&](const Op &op) {
    summary.size += 1 + op.operands.size() / operandsPerOperation;
    summary.callsItself |= op.callee == &function;
  });
  summary.state = Summary::State::Done;
}

} // namespace

void inlineCalls(Module &module) {
  Ledger ledger;
  forEachOp(module, [&](const Op &op) {
    ledger.fuel += fuelPerOperation;
    ledger.baseFuelLeft += fuelPerOperation;
    if (op.callee)
      ++ledger.summaries[op.callee].references;
  });
  // Phrases go first and in order, so that a global is unfolded before any load of it is seen.
  std::vector<Function *> pending = module.phrases;
  llvm::DenseSet<const Function *> queued;
  for (std::size_t next = 0; next < pending.size(); ++next) {
    optimise(module, ledger, *pending[next]);
    forEachOp(pending[next]->body, [&](const Op &op) {
      if (op.callee && queued.insert(op.callee).second)
        pending.push_back(op.callee);
    });
  }
  removeDeadDefinitions(module);
}

} // namespace mgs::ir
