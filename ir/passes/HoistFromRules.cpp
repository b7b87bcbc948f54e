#include "ir/passes/HoistFromRules.h"

#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::ir {
namespace {

class RuleHoister : Builder {
public:
  RuleHoister(Module &module, Block &around, Op &trans)
      : Builder(module), trans(trans), self(trans.parameters.front()),
        outside(self, trans.operands.front()) {
    block = &around;
    location = trans.location;
    for (const Block &region : trans.regions)
      forEachOp(region, [&](const Op &op) {
        local.insert(&op);
        local.insert(op.parameters.begin(), op.parameters.end());
      });
    local.insert(trans.parameters.begin() + 1, trans.parameters.end());
  }

  void run() {
    for (Block &region : trans.regions)
      visit(region, isElementwise(trans));
  }

private:
  /// `isAlwaysRun` if every element comes here.
  void visit(Block &code, bool isAlwaysRun) {
    for (Op *op : code.ops) {
      // The rule might never have come to the fold, so it must cost no more than the sweep itself.
      if (op->is(Opcode::Fold) && !op->type->holdsReferences() && isQuick(op->regions.front()) &&
          (op->operands[1] == self || isAlwaysRun) &&
          llvm::all_of(freeValues(*op), [&](Value *value) { return isInvariant(value); }))
        hoist(*op);
      else if (op->isBranch() || op->is(Family::Fold))
        for (Block &region : op->regions)
          visit(region, false);
    }
  }

  bool isInvariant(Value *value) {
    if (!local.contains(value) || outside.replaces(value))
      return true;
    auto [entry, isNew] = invariant.try_emplace(value, false);
    if (Op *op = value->asOp(); isNew && op && isSpeculatable(*op) &&
                                (!op->type->holdsReferences() || op->is(Opcode::Load)))
      entry->second =
          llvm::all_of(freeValues(*op), [&](Value *input) { return isInvariant(input); });
    return entry->second;
  }

  void copyInputsOut(Op &op) {
    for (Value *input : freeValues(op))
      if (local.contains(input) && !outside.replaces(input)) {
        copyInputsOut(*input->asOp());
        outside.copyInto(*this, {{input->asOp()}, input});
      }
  }

  void hoist(Op &fold) {
    copyInputsOut(fold);
    auto copy = [&] { return outside.copyInto(*this, {{&fold}, &fold}); };
    Value *total = fold.operands[1] == self ? copy()
                                            : ifElse(
                                                  isEmpty(trans.operands.front()),
                                                  [&] { return outside(fold.operands[0]); }, copy);
    outside.bind(&fold, total);
    module.forward(fold, total);
  }

  Op &trans;
  Value *self;
  /// The copies, before the transformation, of values within it.
  Substitution outside;
  llvm::DenseSet<const Value *> local;
  std::map<const Value *, bool> invariant;
};

} // namespace

void hoistFromRules(Module &module) {
  for (Function *function : module.functions)
    forEachBlock(function->body, [&](Block &block) {
      for (Op *op : std::exchange(block.ops, {})) {
        if (op->is(Opcode::Trans) && op->rules->strategy == Strategy::Parallel)
          RuleHoister(module, block, *op).run();
        block.ops.push_back(op);
      }
    });
}

} // namespace mgs::ir
