// A transformation whose only rule takes one element. Every position matches, so one sweep does.
// This is the sweep over an array. It becomes a function of its own where the runtime has a part to
// play, for threads or for sizing the output.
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
    lanes = stencil.plan.choicesOf<ir::SweepLoop>().vectorised ? lanesFor(code, stencil) : 0;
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

SweepRecord defineSweeps(Emitter &e, TileFunctions &functions, const ir::Op &stencil) {
  const auto &loop = stencil.plan.choicesOf<ir::SweepLoop>();
  SweepRecord record{.isFlat = isFlat(stencil)};
  if (loop.threaded)
    record.cost = costOf(replacementOf(stencil), loop.vectorised ? lanesFor(e, stencil) : 1);

  if (loop.sizedOnce) {
    defineGrowth(functions, stencil, record);
    return record;
  }
  record.write = functions.define("stencil", [&](Emitter &inner, const Tile &tile) {
    Positionwise output(inner, stencil, tile.to);
    sweep(Application(inner, stencil, sourceOf(tile)), tile, output);
  });
  return record;
}

View sweepInOrder(const Application &application) {
  Emitter &e = application.e;
  Space &space = *application.space;
  const ir::Op &stencil = application.trans;
  const auto &loop = stencil.plan.choicesOf<ir::SweepLoop>();
  if (!loop.sizedOnce && !keepsLength(stencil)) {
    Appender output = application.newAppender();
    space.forEachPosition([&](const Position &position) {
      application.replaceLeftOver(position, [&](FieldsRef value) { output.append(value); });
    });
    return output.finish();
  }
  if (!loop.sizedOnce && !loop.threaded) {
    Value *collection = space.newLike(stencil.type);
    Positionwise output(e, stencil, beginOf(e, collection));
    // After its kernels, a stencil needs only the least code.
    if (stencil.plan.kernels) {
      space.forEachPosition([&](const Position &position) {
        application.replaceLeftOver(position,
                                    [&](FieldsRef value) { output.put(position, value); });
      });
      return {collection, space.size};
    }
    Value *layers = isFlat(stencil) ? space.size : static_cast<Box &>(space).extents.front();
    sweep(application, {nullptr, nullptr, e.integer(0), layers, {}}, output);
    return {collection, space.size};
  }

  TileFunctions functions(e, stencil, space.size);
  Fields arguments{defineSweeps(e, functions, stencil).constant(e.unit), functions.environment,
                   space.view.collection, space.size};
  if (loop.sizedOnce) {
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
  return application.trans.plan.choicesOf<ir::SweepLoop>().keepsOrder
             ? values
             : application.space->arrange(application.trans.type, values);
}

} // namespace mgs::codegen
