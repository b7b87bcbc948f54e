// A transformation whose only rule takes one element. Every position matches, so one sweep does.
// The sweep becomes a kernel wherever the runtime has a part to play: threads, sizing the output,
// or scheduling the steps of an iteration.
#include "codegen/Progress.h"
#include "codegen/loops/Sweep.h"
#include "codegen/topology/Box.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {
namespace {

unsigned lanesFor(Code &code, const ir::Op &stencil) {
  return Lanes::countFor(code, {stencil.operands[0]->type->content(), stencil.type->content()});
}

/// One value for each position, at the same index.
class Positionwise : public SweepOutput {
public:
  Positionwise(Code &code, const ir::Op &stencil, Value *start)
      : array{code, code.layoutOf(stencil.type->content()), start} {
    lanes = stencil.plan.vectorised ? lanesFor(code, stencil) : 0;
    isIdempotent = true;
  }

  void put(const Position &position, FieldsRef value) override {
    array.store(position.index, value);
  }

  void put(const Position &first, Lanes &evaluated) override {
    evaluated.store(array, first.index, evaluated.slots.front().value);
  }

private:
  Array array;
};

StencilRecord defineKernels(Emitter &e, Kernels &kernels, const ir::Op &stencil) {
  const ir::Plan &plan = stencil.plan;

  StencilRecord record{.isFlat = isFlat(stencil),
                       .skipsUnchanged = plan.skipsUnchanged,
                       .blocksSteps = plan.blocksSteps};
  ir::Footprint footprint = footprintOf(stencil, ruleOf(stencil));
  for (std::size_t axis = 0; axis < stencil.type->topology->rank; ++axis)
    record.margins.at(axis) = std::max(footprint.reach(axis, -1), footprint.reach(axis, 1));
  if (plan.threaded)
    record.cost = costOf(replacementOf(stencil), plan.vectorised ? lanesFor(e, stencil) : 1);

  if (plan.sizedOnce) {
    defineGrowth(kernels, stencil, record);
    return record;
  }
  record.kernel = kernels.define("stencil", [&](Emitter &inner, const Tile &tile) {
    Positionwise output(inner, stencil, tile.to);
    sweep(Application(inner, stencil, sourceOf(tile)), tile, output);
  });
  if (plan.circuit)
    defineBitKernels(kernels, stencil, record);
  return record;
}

View sweepInOrder(const Application &application) {
  Emitter &e = application.e;
  Space &space = *application.space;
  const ir::Op &stencil = application.trans;
  if (!stencil.plan.sizedOnce && !keepsLength(stencil)) {
    Appender output = application.newAppender();
    space.forEachPosition([&](const Position &position) {
      application.replaceLeftOver(position, [&](FieldsRef value) { output.append(value); });
    });
    return output.finish();
  }
  if (!stencil.plan.sizedOnce && !stencil.plan.threaded) {
    Value *collection = space.newLike(stencil.type);
    Positionwise output(e, stencil, beginOf(e, collection));
    Value *layers = isFlat(stencil) ? space.size : static_cast<Box &>(space).extents.front();
    sweep(application,
          {nullptr, nullptr, nullptr, e.integer(0), layers, e.integer(0), e.integer(INT64_MAX), {}},
          output);
    return {collection, space.size};
  }

  Kernels kernels(e, stencil, space.size);
  Fields arguments{defineKernels(e, kernels, stencil).constant(e.unit), kernels.environment,
                   space.view.collection, space.size};
  if (stencil.plan.sizedOnce) {
    arguments.push_back(e.unit.describeElements(stencil.type->content()));
    return e.call(MGS_RUNTIME(mgs_grow), arguments);
  }
  arguments.push_back(space.newLike(stencil.type));
  e.call(MGS_RUNTIME(mgs_sweep), arguments);
  return {arguments.back(), space.size};
}

} // namespace

View emitStencil(const Application &application) {
  View values = sweepInOrder(application);
  return application.trans.plan.keepsOrder
             ? values
             : application.space->arrange(application.trans.type, values);
}

View emitIteratedStencil(Emitter &e, const ir::Op &iteration, const ir::Op &trans) {
  View self(e.valueOf(iteration.operands.front()));
  Value *steps =
      iteration.is(ir::Opcode::Iterate) ? e.scalarOf(iteration.operands[1]) : e.integer(-1);
  e.when(e.CreateIsNotNull(steps), [&] { requireFull(e, trans, self); });
  Kernels kernels(e, trans, self.size);
  Watch watch(e, iteration);
  Value *result = e.call(MGS_RUNTIME(mgs_iterate),
                         {defineKernels(e, kernels, trans).constant(e.unit), kernels.environment,
                          self.collection, self.size, steps, watch.run()});
  watch.end();
  return {result, self.size};
}

} // namespace mgs::codegen
