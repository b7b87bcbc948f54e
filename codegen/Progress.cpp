// A run is a record on the stack, which a signal handler reads. So every access is volatile, and
// costs a load or a store but no call. Even that would show beside a step of a few instructions.
// Those steps run in strips that touch nothing, and a run that ends within one is never announced.
#include "codegen/Progress.h"

#include "ir/Walk.h"

namespace mgs::codegen {
namespace {

constexpr std::int64_t stripSteps = std::int64_t{1} << 16;

std::string titleOf(const ir::Op &op) {
  std::string_view name = op.is(ir::Opcode::Trans) ? "gillespie" : infoOf(op.opcode).name;
  return toString(op.location).append(": ").append(name);
}

/// How many copies of the step it takes to hide the cost of counting them.
std::int64_t copiesOfStep(const ir::Op &op) {
  constexpr std::size_t enoughOps = 128;
  constexpr std::size_t mostCopies = 8;
  std::size_t size = 1;
  for (const ir::Block &region : op.regions)
    size += sizeOf(region);
  return static_cast<std::int64_t>(
      std::bit_floor(std::clamp<std::size_t>(enoughOps / size, 1, mostCopies)));
}

void repeatInStrips(Emitter &e, const ir::Op &op, Value *count, Code::Action step) {
  Watch watch(e, op);
  Variable done(e, e.integer(0));
  e.loop([&](Label exit) {
    // Strips grow slowly, so that a huge loop that LLVM replaces by a formula stays quick.
    Value *strip = e.max(e.integer(stripSteps), e.CreateLShr(*done, 8));
    Value *length = e.min(strip, e.subtract(count, *done));
    e.jumpIf(e.isZero(length), exit);
    e.forRange(length, [&](Value *) { step(); });
    done.set(e.add(*done, length));
    watch.show(*done);
  });
  watch.end();
}

} // namespace

Watch::Watch(Emitter &emitter, const ir::Op &op, Value *clock, Start start)
    : e(emitter), op(op), clock(clock ? clock : null()) {
  if (op.plan.progress != ir::Plan::Progress::Hidden)
    record = e.stackBytes(sizeof(runtime::Progress));
  if (start == Start::Now)
    begin();
}

void Watch::begin() const {
  if (!record)
    return;
  auto set = [&](Member member, Value *value) { e.CreateStore(value, addressOf(member), true); };
  set(MGS_MEMBER(Progress, title), e.unit.cString(titleOf(op)));
  set(MGS_MEMBER(Progress, total),
      op.is(ir::Opcode::Iterate) ? e.scalarOf(op.operands[1]) : e.integer(0));
  set(MGS_MEMBER(Progress, clock), clock);
  set(MGS_MEMBER(Progress, steps), e.integer(0));
  set(MGS_MEMBER(Progress, firstSeen), e.integer(0));
  e.when(e.isZero(e.CreateLoad(e.getPtrTy(), outermost(), true)),
         [&] { e.CreateStore(record, outermost(), true); });
}

void Watch::show(Value *steps) const {
  if (record)
    e.CreateStore(steps, addressOf(MGS_MEMBER(Progress, steps)), true);
}

void Watch::countStep() const {
  if (record)
    show(e.add(e.CreateLoad(e.getInt64Ty(), addressOf(MGS_MEMBER(Progress, steps)), true), 1));
}

void Watch::end() const {
  if (!record)
    return;
  e.when(e.CreateICmpEQ(e.CreateLoad(e.getPtrTy(), outermost(), true), record),
         [&] { e.CreateStore(null(), outermost(), true); });
  Value *seen = e.CreateLoad(e.getInt64Ty(), addressOf(MGS_MEMBER(Progress, firstSeen)), true);
  e.whenRare(e.CreateIsNotNull(seen), [&] { e.call(MGS_RUNTIME(mgs_end_progress), {}); });
}

void repeatCounted(Emitter &e, const ir::Op &op, Value *count, Code::Action step) {
  if (op.plan.progress == ir::Plan::Progress::InStrips) {
    e.escapable([&](Label done) {
      e.whenRare(e.CreateICmpSGT(count, e.integer(stripSteps)), [&] {
        repeatInStrips(e, op, count, step);
        e.jump(done);
      });
      e.forRange(count, [&](Value *) { step(); });
    });
    return;
  }
  Watch watch(e, op);
  e.forRange(count, [&](Value *done) {
    watch.show(done);
    step();
  });
  watch.end();
}

void repeatOpenEnded(Emitter &e, const ir::Op &op, llvm::function_ref<void(Label)> step) {
  Variable done(e, e.integer(0));
  if (op.plan.progress != ir::Plan::Progress::InStrips) {
    Watch watch(e, op);
    e.loop([&](Label exit) {
      step(exit);
      done.increment();
      watch.show(*done);
    });
    watch.end();
    return;
  }
  Watch watch(e, op, nullptr, Watch::Start::Later);
  std::int64_t copies = copiesOfStep(op);
  e.loop([&](Label exit) {
    for (std::int64_t copy = 0; copy < copies; ++copy)
      step(exit);
    done.increment(copies);
    e.whenRare(e.isZero(e.CreateAnd(*done, stripSteps - 1)), [&] {
      e.when(e.CreateICmpEQ(*done, e.integer(stripSteps)), [&] { watch.begin(); });
      watch.show(*done);
    });
  });
  e.whenRare(e.CreateICmpSGE(*done, e.integer(stripSteps)), [&] { watch.end(); });
}

} // namespace mgs::codegen
