// The values that the top level keeps from one input to the next.
#include "ir/lower/Lowering.h"

namespace mgs::ir {

void Lowering::recall(Group &group) const {
  if (!history)
    return;
  for (const auto &[choices, globals] : history->evaluations[&group.syntax]) {
    Instance &instance = group.instances.emplace_back(Instance{{&group.scope}, choices});
    instance.globals = globals;
    instance.hasRun = true;
  }
}

/// Gives every name a global that lasts, since any of them may be used later.
void Lowering::keep(const Group &group, Instance &instance) {
  std::vector<History::Evaluation> &evaluations = history->evaluations[&group.syntax];
  for (const Binding *binding : group.syntax.bindings) {
    Global *&global = instance.globals[binding];
    if (!global)
      global = module.addGlobal(binding->name, valueOf(binding)->type);
    global->name = fmt::format("{}.kept.{}.{}", binding->name, binding->id, evaluations.size());
    global->isKept = true;
  }
  // The value is made now, so a choice that was open has become its default.
  std::vector<Choice> choices;
  for (const mgs::Type *variable : typed.quantifiedBy(group.syntax))
    choices.push_back(resolve(*variable, instance.scope));
  evaluations.push_back({std::move(choices), instance.globals});
}

} // namespace mgs::ir
