// A function captures all that its callees and closures do, so along a chain of them the captures
// add up, and the code would grow quadratically.
//
// Each function is walked where it is first named. What it captures has then been defined along the
// way there, so a bundle can be made in the block of its youngest member, where the functions in
// between need not know what it holds. Functions that call each other all capture the same from
// outside, so the walk also finds those cycles, by Tarjan's method, and bundles for each as a
// whole.
#include "ir/lower/BundleCaptures.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir {
namespace {

/// So many that the tuple is boxed, unless some take no room.
constexpr std::size_t bundleSize = maxUnboxedWidth + 1;

class Bundler : Builder {
public:
  using Builder::Builder;

  Unbundled unbundled;

  void walk(Function &function) {
    if (visits.contains(&function))
      return;
    const std::size_t entered = ++clock;
    const std::size_t depth = open.size();
    Visit &visit = visits.emplace(&function, Visit{function, entered}).first->second;
    open.push_back(&visit);
    llvm::SaveAndRestore inFunction(current, &visit);
    walk(function.body, function.parameters);
    bundle(&visit, entered);
    visit.isDone = true;
    if (visit.earliestCalled < entered)
      return;
    bundle(llvm::ArrayRef(open).drop_front(depth), entered);
    for (; open.size() > depth; open.pop_back())
      open.back()->earliestCalled = SIZE_MAX;
  }

private:
  struct Visit {
    Function &function;
    /// When the walk entered the earliest open function that this one can reach.
    std::size_t earliestCalled;
    llvm::SetVector<Value *> captures = {};
    bool isDone = false;
  };
  struct Definition {
    const Visit *owner;
    Block *block;
    std::size_t time;
  };
  /// For each member of a bundle: that bundle, and its index there.
  using Places = llvm::DenseMap<const Value *, std::pair<Value *, std::size_t>>;

  void walk(Block &code, const Values &parameters) {
    auto define = [&](const Value *value) { definitions[value] = {current, &code, ++clock}; };
    auto need = [&](Value *value) {
      if (!value->isConstant() && definitions.at(value).owner != current)
        current->captures.insert(value);
    };
    llvm::for_each(parameters, define);
    // An operation returns to its block last, so that the bundles for it come before it.
    for (Op *op : std::exchange(code.ops, {})) {
      for (Block &region : op->regions)
        walk(region, op->parameters);
      if (op->callee) {
        walk(*op->callee);
        const Visit &callee = visits.at(op->callee);
        current->earliestCalled = std::min(current->earliestCalled, callee.earliestCalled);
        if (callee.isDone)
          llvm::for_each(callee.captures, need);
      }
      define(code.ops.emplace_back(op));
    }
    for (const Op *op : code.ops)
      llvm::for_each(op->operands, need);
    need(code.result);
  }

  /// Bundles what the functions capture from before `time`. Each bundle holds the one before.
  void bundle(llvm::ArrayRef<Visit *> functions, std::size_t time) {
    auto timeOf = [&](const Value *value) { return definitions.at(value).time; };
    llvm::SetVector<Value *> shared;
    for (const Visit *visit : functions)
      for (Value *value : visit->captures)
        if (timeOf(value) < time)
          shared.insert(value);
    if (shared.size() <= bundleSize)
      return;
    auto sorted = shared.takeVector();
    llvm::stable_sort(sorted,
                      [&](const Value *a, const Value *b) { return timeOf(a) < timeOf(b); });

    location = current->function.location;
    Places places;
    llvm::MutableArrayRef<Value *> left = sorted;
    for (; left.size() > bundleSize; left = left.drop_front(bundleSize - 1)) {
      const Values members(left.take_front(bundleSize));
      const Definition youngest = definitions.at(members.back());
      block = youngest.block;
      Value *made = left[bundleSize - 1] = tuple(members);
      definitions[made] = youngest;
      for (auto [index, member] : llvm::enumerate(members))
        places[member] = {made, index};
    }
    for (Visit *visit : functions) {
      Block opening;
      block = &opening;
      for (Value *value : visit->captures)
        take(value, places, unbundled[&visit->function]);
      std::vector<Op *> &ops = visit->function.body.ops;
      ops.insert(ops.begin(), opening.ops.begin(), opening.ops.end());
      visit->captures.remove_if([&](const Value *value) { return places.contains(value); });
      visit->captures.insert(left.begin(), left.end());
    }
  }

  Value *take(Value *value, const Places &places, Substitution &taken) {
    if (auto [whole, index] = places.lookup(value); whole && !taken.replaces(value))
      taken.bind(value, project(take(whole, places, taken), index));
    return taken(value);
  }

  Visit *current = nullptr;
  std::size_t clock = 0;
  std::map<const Function *, Visit> visits;
  /// The functions whose cycles are not yet complete.
  std::vector<Visit *> open;
  llvm::DenseMap<const Value *, Definition> definitions;
};

} // namespace

Unbundled bundleCaptures(Module &module) {
  Bundler bundler(module);
  for (Function *phrase : module.phrases)
    bundler.walk(*phrase);
  return std::move(bundler.unbundled);
}

} // namespace mgs::ir
