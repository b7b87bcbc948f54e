// A caller captures all that its callee does, so along a chain of local functions the captures
// would add up. Past a point they go into one closure, which is made at the place of the `let`.
#include "ir/Walk.h"
#include "ir/lower/Lowering.h"

namespace mgs::ir {
namespace {

constexpr std::size_t mostCaptures = 32;

} // namespace

void Lowering::noteCaptures(const Function &function) {
  llvm::DenseSet<const Value *> known(function.parameters.begin(), function.parameters.end());
  std::vector<const Value *> used;
  llvm::append_range(used, freeValues(function.body));
  forEachOp(function.body, [&](const Op &op) {
    known.insert(&op);
    known.insert(op.parameters.begin(), op.parameters.end());
    if (auto callee = captures.find(op.callee); callee != captures.end())
      llvm::append_range(used, callee->second);
  });
  std::vector<const Value *> &own = captures[&function];
  for (const Value *value : used)
    if (own.size() <= mostCaptures && known.insert(value).second)
      own.push_back(value);
}

bool Lowering::isReachedByClosure(const Group &group, const Function &function) const {
  if (group.isTopLevel || captures.lookup(&function).size() <= mostCaptures)
    return false;
  for (const Scope *outer = scope; outer; outer = outer->parent)
    if (outer->recursion.first == &group)
      return false;
  return true;
}

void Lowering::makeClosures(Group &group) {
  for (const Instance &instance : group.instances)
    for (const Binding *binding : group.syntax.bindings)
      if (Op *copy = instance.copies.lookup(binding)) {
        copy->operands = {
            add(Opcode::Closure, copy->type, {}, {.callee = instance.functions.lookup(binding)})};
        block->ops.push_back(copy);
      }
}

} // namespace mgs::ir
