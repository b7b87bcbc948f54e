// Loops that count their steps where the runtime can see them; see runtime/Progress.cpp.
#pragma once

#include "codegen/Emitter.h"

namespace mgs::codegen {

/// The `runtime::Progress` of an iteration or a `gillespie`. If the plan hides the operation's
/// progress, none of this emits any code.
class Watch {
public:
  enum class Start : std::uint8_t { Now, Later };

  /// `clock` is that of `gillespie`.
  Watch(Emitter &emitter, const ir::Op &op, Value *clock = nullptr, Start start = Start::Now);

  void begin() const;
  void show(Value *steps) const;
  void countStep() const;
  void end() const;
  /// For the runtime to count in. It may be a null pointer.
  Value *run() const { return record ? record : null(); }

private:
  Value *null() const { return llvm::ConstantPointerNull::get(e.getPtrTy()); }
  Value *outermost() const { return e.unit.runtimeSymbol("mgs_outermost_run"); }
  Value *addressOf(Member member) const { return e.offset(record, member.offset); }

  Emitter &e;
  const ir::Op &op;
  Value *clock;
  Value *record = nullptr;
};

/// The loop of an `iterate`.
void repeatCounted(Emitter &e, const ir::Op &op, Value *count, Code::Action step);

/// The loop of an `until` or `fixpoint`: repeats `step` until it jumps to the label.
void repeatOpenEnded(Emitter &e, const ir::Op &op, llvm::function_ref<void(Label exit)> step);

} // namespace mgs::codegen
