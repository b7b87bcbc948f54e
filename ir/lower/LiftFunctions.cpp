#include "ir/lower/LiftFunctions.h"

#include "ir/lower/BundleCaptures.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

using Captures = llvm::DenseMap<const Function *, llvm::SetVector<Value *>>;

/// A function captures what it uses, and what the functions that it names capture, unless it
/// defines that value itself or takes it out of a bundle.
Captures findCaptures(const Module &module, Unbundled &unbundled, CaptureWatch watch) {
  llvm::DenseMap<const Value *, const Function *> owners;
  llvm::DenseMap<const Function *, llvm::SetVector<const Function *>> users;
  std::vector<std::pair<const Function *, Value *>> pending;
  for (const Function *function : module.functions) {
    for (const Value *parameter : function->parameters)
      owners[parameter] = function;
    forEachOp(function->body, [&](Op &op) {
      owners[&op] = function;
      for (const Value *parameter : op.parameters)
        owners[parameter] = function;
      if (op.callee)
        users[op.callee].insert(function);
    });
    for (Value *value : freeValues(function->body))
      pending.emplace_back(function, value);
  }

  Captures captures;
  for (std::size_t next = 0; next < pending.size(); ++next) {
    auto [function, value] = pending[next];
    if (owners.lookup(value) == function || unbundled[function].replaces(value) ||
        !captures[function].insert(value))
      continue;
    watch(*function, captures[function].size());
    for (const Function *user : users[function])
      pending.emplace_back(user, value);
  }
  return captures;
}

} // namespace

void liftFunctions(Module &module, CaptureWatch watch) {
  Unbundled unbundled = bundleCaptures(module);
  Captures captures = findCaptures(module, unbundled, watch);
  for (Function *function : module.functions) {
    forEachOp(function->body, [&](Op &op) {
      if (op.callee)
        op.operands.insert(op.operands.begin(), captures[op.callee].begin(),
                           captures[op.callee].end());
    });
    Values added;
    Substitution &within = unbundled[function];
    for (const Value *captured : captures[function])
      within.bind(captured, added.emplace_back(module.newParameter(captured->type)));
    forEachUse(function->body, [&](Value *&value) { value = within(value); });
    function->parameters.insert(function->parameters.begin(), added.begin(), added.end());
  }
}

} // namespace mgs::ir
