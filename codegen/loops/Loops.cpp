#include "codegen/loops/Loops.h"

#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {
namespace {

View emitPlannedLoop(const Application &application) {
  switch (application.trans.plan.loop) {
  case ir::Plan::Loop::Stencil: return emitStencil(application);
  case ir::Plan::Loop::Scan: return emitScan(application);
  case ir::Plan::Loop::Search: break;
  }
  return emitSearch(application);
}

/// The most values that any rule gives for each element that it takes, if there is a bound.
std::optional<std::size_t> growthOf(const ir::Op &trans) {
  std::size_t growth = 1;
  for (const ir::Rule &rule : trans.rules->list) {
    std::optional<std::size_t> most = countEmits(trans.region(rule.replacement)).most;
    if (!most)
      return std::nullopt;
    growth =
        std::max(growth, rule.hasRepetition() ? *most : llvm::divideCeil(*most, rule.items.size()));
  }
  return growth;
}

} // namespace

Application::Application(Emitter &emitter, const ir::Op &trans, View self)
    : Application(emitter, trans, Space::of(emitter, trans.operands.front()->type, self)) {}

Application::Application(Emitter &emitter, const ir::Op &trans, std::unique_ptr<Space> self)
    : e(emitter), trans(trans), rules(trans.rules->list), space(std::move(self)) {
  e.bind(trans.parameters.front(), space->view.fields());
  e.spaces[trans.parameters.front()] = space.get();
}

Application::~Application() { e.spaces.erase(trans.parameters.front()); }

void Application::bindItem(const ir::Item &item, const Position &position) const {
  e.bind(trans.parameter(item.position), position.fields());
  e.bind(trans.parameter(item.element), space->elements.load(position.index));
}

void Application::replaceLeftOver(const Position &position, Emitter::Sink sink) const {
  const ir::Rule &last = rules.back();
  e.bind(trans.parameter(last.start), position.fields());
  bindItem(last.items.front(), position);
  e.emitReplacement(trans.region(last.replacement), sink);
}

Appender Application::newAppender() const {
  // Room that is never written is never given pages, and is handed back at the end.
  constexpr std::size_t modestGrowth = 4;
  std::optional<std::size_t> growth = growthOf(trans);
  if (!growth || *growth > modestGrowth)
    return {e, trans.type->content(), space->size, Appender::Capacity::Guess};
  return {e, trans.type->content(), e.CreateMul(space->size, e.getInt64(*growth)),
          Appender::Capacity::Enough};
}

void requireFull(Emitter &e, const ir::Op &trans, View self) {
  if (!trans.type->topology->hasFixedShape())
    return;
  Value *positions = e.read(shapeOf(e, self), MGS_MEMBER(Shape, positions));
  e.whenRare(e.CreateICmpNE(self.size, positions), [&] {
    e.raise(MGS_RUNTIME(mgs_structural_error),
            {e.unit.place(trans.location), e.unit.cString(ir::vacatedCells.text), self.size,
             positions});
  });
}

View emitTrans(Emitter &e, const ir::Op &trans) {
  View self(e.valueOf(trans.operands.front()));
  requireFull(e, trans, self);
  View result = emitPlannedLoop(Application(e, trans, self));
  e.release(self.collection);
  return result;
}

} // namespace mgs::codegen
