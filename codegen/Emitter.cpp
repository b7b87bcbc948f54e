#include "codegen/Emitter.h"

#include "codegen/Calls.h"
#include "codegen/Collections.h"
#include "codegen/Data.h"
#include "codegen/DebugInfo.h"
#include "codegen/Folds.h"
#include "codegen/Iteration.h"
#include "codegen/LoopFunctions.h"
#include "codegen/Order.h"
#include "codegen/Positions.h"
#include "codegen/Scalars.h"
#include "codegen/Show.h"
#include "codegen/files/Files.h"
#include "codegen/loops/Loops.h"
#include "codegen/strategies/Strategies.h"
#include "ir/Walk.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::codegen {

using ir::Opcode;

Fields constantOf(Unit &unit, const Literal &literal) {
  return std::visit(
      Overloaded{
          [](mgs::Unit) { return Fields(); },
          [&](bool value) { return Fields{llvm::ConstantInt::getBool(unit.context, value)}; },
          [&](std::int64_t value) { return Fields{unit.integer(value)}; },
          [&](double value) {
            return Fields{llvm::ConstantFP::get(unit.context, llvm::APFloat(value))};
          },
          [&](const std::string &text) { return Fields{unit.staticString(text)}; },
      },
      literal);
}

void Emitter::define(const ir::Function &source) {
  // A callee that always ends is on no cycle of calls, so its frame cannot pile up.
  ir::forEachTail(source.body, [&](const ir::Op &op) {
    if (op.is(Opcode::Apply) ||
        (op.is(Opcode::Call) && hasAny(op.callee->effects, ir::Effects::Diverges)))
      tails.insert(&op);
  });
  if (unit.debug)
    unit.debug->enter(*this, source.location, source.name);
  bindAll(source.parameters, receiveArguments(*this, source));
  emitReturn(*this, source.resultType, emit(source.body));
}

void Emitter::bindAll(llvm::ArrayRef<ir::Value *> parameters, FieldsRef fields) {
  for (const ir::Value *parameter : parameters) {
    std::size_t count = layoutOf(parameter->type).fields.size();
    bind(parameter, fields.take_front(count));
    fields = fields.drop_front(count);
  }
}

Fields Emitter::valueOf(const ir::Value *value) {
  return value->isConstant() ? constantOf(unit, *value->literal) : values.at(value);
}

Fields Emitter::operandsOf(const ir::Op &op) {
  Fields fields;
  for (const ir::Value *operand : op.operands)
    fields.append(valueOf(operand));
  return fields;
}

Fields Emitter::emit(const ir::Block &block) {
  const llvm::DebugLoc outer = getCurrentDebugLocation();
  for (const ir::Op *op : block.ops) {
    moveTo(*op);
    bind(op, emitInPlaceOrCall(*this, *op));
  }
  SetCurrentDebugLocation(outer);
  return valueOf(block.result);
}

void Emitter::moveTo(const ir::Op &op) {
  if (unit.debug)
    unit.debug->moveTo(*this, op.location);
}

void Emitter::emitReplacement(const ir::Block &block, Sink output) {
  llvm::SaveAndRestore inRule(sink, output);
  emit(block);
}

Fields Emitter::emit(const ir::Op &op) {
  Fields in = operandsOf(op);
  if (isScalarOp(op))
    return {emitScalarOp(*this, op.opcode, in)};
  if (hasStrategyLoop(op))
    return emitStrategyLoop(*this, op).fields();
  const ir::Type *first = op.operands.empty() ? nullptr : op.operands.front()->type;
  CallKind call = tails.contains(&op) ? CallKind::Tail : CallKind::Nested;
  auto region = [&](std::size_t index) { return emit(op.regions[index]); };
  switch (op.opcode) {
    using enum Opcode;
  case Equal:
  case Less:
  case LessOrEqual:
  case Compare: return emitComparison(op);

  case Copy: return in;
  case Tuple: return makeTuple(*this, op.type, in);
  case Project: return project(*this, first, in, op.index);
  case Construct: return construct(*this, op.type, op.index, in);
  case Tag: return {tagOf(*this, first, in)};
  case Payload: return payloadOf(*this, first, in, op.index);
  case Vacate: return {vacate(*this, first, in.front(), op.index)};
  case Put: return {put(*this, first, in.front(), op.index, FieldsRef(in).drop_front())};

  case Closure: return {emitClosure(*this, *op.callee, op.operands.size(), in)};
  case Call: return emitCall(*this, *op.callee, in, call);
  case Apply: return emitApply(*this, first, in.front(), FieldsRef(in).drop_front(), call);

  case If: return select(in.front(), {1}, region);
  case Switch: return select(in.front(), *op.labels, region);
  case Loop: return emitLoop(op);
  case Continue:
    loops.at(op.target)->state.set(in);
    jump(loops.at(op.target)->head);
    return zeros(layoutOf(op.type));
  case Require: emitRequire(op); return {};
  case Fail:
    raise(MGS_RUNTIME(mgs_fail), {unit.place(op.location), in.front()});
    return zeros(layoutOf(op.type));

  case Iterate:
  case Fixpoint:
  case Until: return emitIteration(*this, op);
  case Fold:
  case FoldRange:
  case FoldCells:
  case FoldNeighbors: return emitFold(*this, op);

  case Load:
  case Take:
  case Store: return emitGlobal(op);

  case Trans: return emitTrans(*this, op).fields();
  case Emit: sink(in); return {};
  case CheckLength: return emitPositionOp(*this, op);

  case Retain: retain(layoutOf(first), in); return {};
  case Release: releaseValue(*this, first, in); return {};
  default: break;
  }
  if (op.is(ir::Family::Position))
    return emitPositionOp(*this, op);
  return op.is(ir::Family::Collection) ? emitCollectionOp(*this, op) : emitLibraryCall(op);
}

Fields Emitter::emitLoop(const ir::Op &op) {
  const OpenLoop open{newLabel("loop"), Variable(*this, operandsOf(op))};
  loops[&op] = &open;
  place(open.head);
  keepLoop();
  bindAll(op.parameters, open.state.get());
  return emit(op.regions.front());
}

Fields Emitter::emitComparison(const ir::Op &op) {
  const ir::Type *type = op.operands.front()->type;
  Fields a = valueOf(op.operands[0]);
  Fields b = valueOf(op.operands[1]);
  if (op.is(Opcode::Equal))
    return {emitSame(*this, type, a, b)};
  Value *order = emitCompare(*this, type, a, b);
  return {op.is(Opcode::Compare) ? order : emitScalarOp(*this, op.opcode, {order, integer(0)})};
}

Fields Emitter::emitGlobal(const ir::Op &op) {
  const Layout &layout = layoutOf(op.global->type);
  Value *address = unit.globals.lookup(op.global);
  if (op.is(Opcode::Store)) {
    store(layout, operandsOf(op), address, Memory::Global);
    return {};
  }
  return load(layout, address, Memory::Global);
}

void Emitter::emitRequire(const ir::Op &op) {
  Fields in = operandsOf(op);
  whenRare(CreateNot(in.front()), [&] {
    Fields details{unit.place(op.location), unit.cString(op.complaint->text)};
    details.append(in.begin() + 1, in.end());
    if (details.back()->getType()->isDoubleTy()) {
      raise(MGS_RUNTIME(mgs_float_error), details);
      return;
    }
    details.resize(4, integer(0));
    raise(op.complaint->isStructural ? MGS_RUNTIME(mgs_structural_error)
                                     : MGS_RUNTIME(mgs_runtime_error),
          details);
  });
}

Fields Emitter::emitLibraryCall(const ir::Op &op) {
  Fields in = operandsOf(op);
  auto place = [&] { return unit.place(op.location); };
  auto strings = [&] { return unit.describeElements(op.type->content()); };
  switch (op.opcode) {
    using enum Opcode;
  case JoinStrings: return {call(MGS_RUNTIME(mgs_join_strings), in)};
  case Chars: return call(MGS_RUNTIME(mgs_chars), {in[0], strings()}).fields();
  case Concat: return {call(MGS_RUNTIME(mgs_concat), in)};
  case Split: return call(MGS_RUNTIME(mgs_split), {place(), in[0], in[1], strings()}).fields();
  case IntOfString: return {call(MGS_RUNTIME(mgs_int_of_string), {place(), in[0]})};
  case FloatOfString: return {call(MGS_RUNTIME(mgs_float_of_string), {place(), in[0]})};
  case Show:
    emitShow(*this, op.operands[0]->type, in);
    return {call(MGS_RUNTIME(mgs_take_shown), {})};
  case Print:
    if (op.operands[0]->type->is(ir::Type::Kind::String)) {
      call(MGS_RUNTIME(mgs_print_string), in);
    } else {
      call(MGS_RUNTIME(mgs_start_printing), {});
      emitShow(*this, op.operands[0]->type, in);
      call(MGS_RUNTIME(mgs_print_shown), {});
    }
    return {};
  case Answer:
    call(MGS_RUNTIME(mgs_answer),
         {showInMemory(unit, op.operands[0]->type), spill(layoutOf(op.operands[0]->type), in)});
    return {};
  case Read: return emitRead(*this, op);
  case File: return emitFileOp(*this, op);
  case RandomInt: return {call(MGS_RUNTIME(mgs_random_int), in)};
  case RandomKey: return {call(MGS_RUNTIME(mgs_random_key), {})};
  case RandomFloat: return {call(MGS_RUNTIME(mgs_random_float), {})};
  case RandomNormal: return {call(MGS_RUNTIME(mgs_random_normal), {})};
  default: llvm_unreachable("not a call of the library");
  }
}

} // namespace mgs::codegen
