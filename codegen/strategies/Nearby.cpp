#include "codegen/strategies/Nearby.h"

#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {

Nearby::Nearby(const Application &application, const ir::Rule &rule)
    : application(application), e(application.e), space(*application.space), rule(rule) {}

bool Nearby::isStandalone(const ir::Item &item) const {
  return llvm::is_contained(application.trans.plan.stepping.standaloneGuards, item.guard);
}

Value *Nearby::evaluateGuard(const ir::Item &item) const {
  return e.emit(application.trans.region(item.guard)).front();
}

void Nearby::follow(const ir::Item &item, const Position &from, Way way,
                    llvm::function_ref<void(const Position &)> visit) {
  auto take = [&](const Step &step) {
    Value *isNew = step.exists;
    for (Value *index : path)
      isNew = e.CreateAnd(isNew, e.CreateICmpNE(step.position.index, index));
    e.when(isNew, [&] { visit(step.position); });
  };
  bool forwards = way == Way::Forwards;
  if (std::optional<Offset> offset = forcedStep(space.topology, item))
    take(forwards ? space.step(from, *offset) : space.stepBack(from, *offset));
  else
    e.forRange(space.candidateCount(from), [&](Value *number) {
      take(forwards ? space.candidate(from, number) : space.candidateBack(from, number));
    });
}

void Nearby::forEachStart(std::size_t item, const Position &position,
                          llvm::function_ref<void(const Position &)> visit) {
  const ir::Item &here = rule.items[item];
  application.bindItem(here, position);
  path.push_front(position.index);
  e.when(isStandalone(here) ? evaluateGuard(here) : e.getTrue(), [&] {
    if (item == 0)
      visit(position);
    else
      follow(here, position, Way::Backwards,
             [&](const Position &before) { forEachStart(item - 1, before, visit); });
  });
  path.pop_front();
}

void Nearby::forEachOccurrence(std::size_t item, const Position &position,
                               llvm::function_ref<void(FieldsRef)> visit) {
  forEachStart(item, position, [&](const Position &start) {
    e.bind(application.trans.parameter(rule.start), start.fields());
    e.escapable([&](Label reject) {
      for (const ir::Item &placed : llvm::ArrayRef(rule.items).take_front(item + 1))
        if (!isStandalone(placed))
          e.jumpUnless(evaluateGuard(placed), reject);
      extend(position, [&] { visit(Fields(path.begin(), path.end())); });
    });
  });
}

void Nearby::extend(const Position &last, Code::Action found) {
  if (path.size() == rule.items.size()) {
    found();
    return;
  }
  const ir::Item &item = rule.items[path.size()];
  follow(item, last, Way::Forwards, [&](const Position &next) {
    application.bindItem(item, next);
    path.push_back(next.index);
    e.when(evaluateGuard(item), [&] { extend(next, found); });
    path.pop_back();
  });
}

} // namespace mgs::codegen
