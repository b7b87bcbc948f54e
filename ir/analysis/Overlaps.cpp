#include "ir/analysis/Overlaps.h"

namespace mgs::ir {

Overlaps::Overlaps(Module &module, const Op &trans) {
  for (const Rule &rule : trans.rules->list)
    for (const Item &item : rule.items) {
      Demands &own = demands[item.guard];
      for (const Conjunct &conjunct : conjunctionOf(module, trans.region(item.guard)).conjuncts) {
        const Value *part = conjunct.condition;
        const Value *constant = module.constant(conjunct.value);
        if (const Op *equal = part->definedBy(Opcode::Equal); equal && conjunct.value) {
          part = equal->operands[0];
          constant = equal->operands[1];
        }
        // Two different floats can be equal.
        if (auto path = pathTo(part, trans.parameter(item.element));
            path && constant->isConstant() && !constant->constant<double>())
          own[*path] = constant;
      }
    }
}

bool Overlaps::mayShare(const Item &a, const Item &b) const {
  const Demands &other = demands.at(b.guard);
  return llvm::none_of(demands.at(a.guard), [&](const auto &demand) {
    return other.contains(demand.first) && other.at(demand.first) != demand.second;
  });
}

bool Overlaps::withinRule(const Rule &rule) const {
  for (auto [index, item] : llvm::enumerate(rule.items))
    for (const Item &later : llvm::drop_begin(rule.items, index + 1))
      if (mayShare(item, later))
        return true;
  return false;
}

} // namespace mgs::ir
