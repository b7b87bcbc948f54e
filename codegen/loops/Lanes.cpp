// A value that is the same in every lane stays a scalar. Both arms of a branch are evaluated, and
// the results blended. An error is not raised but noted, so that the caller can run those elements
// again one at a time.
//
// An int is computed in the narrowest lanes that its range allows, which for a count of neighbours
// is a byte. It is widened to 64 bits in between, and LLVM removes the pairs of conversions.
#include "codegen/loops/Lanes.h"

#include "codegen/Order.h"
#include "codegen/Positions.h"
#include "codegen/Scalars.h"

#include <llvm/Analysis/VectorUtils.h>
#include <llvm/Support/SaveAndRestore.h>

namespace mgs::codegen {
namespace {

using ir::Opcode;

bool isVector(const Value *value) { return value->getType()->isVectorTy(); }

/// The size that every field's size and offset is a multiple of.
std::uint64_t granuleOf(const Layout &layout) {
  std::uint64_t granule = layout.size;
  for (const Field &field : layout.fields)
    granule = std::min(granule, field.size());
  return granule;
}

/// Where each granule of a field lies among those of `count` elements.
llvm::SmallVector<int> granulesOf(const Layout &layout, const Field &field, unsigned count) {
  std::uint64_t granule = granuleOf(layout);
  llvm::SmallVector<int> places;
  for (std::uint64_t lane = 0; lane < count; ++lane)
    for (std::uint64_t byte = 0; byte < field.size(); byte += granule)
      places.push_back(static_cast<int>((lane * layout.size + field.offset + byte) / granule));
  return places;
}

/// `(2^64 - 1) / divisor`, as a function that LLVM may call wherever it likes.
llvm::Function *greatestQuotient(Unit &unit) {
  llvm::Type *word = llvm::Type::getInt64Ty(unit.context);
  return unit.helper(
      "greatest_quotient", nullptr, llvm::FunctionType::get(word, word, false),
      [](Code &code, FieldsRef divisor) {
        code.function->setDoesNotAccessMemory();
        for (auto attribute : {llvm::Attribute::Speculatable, llvm::Attribute::NoInline,
                               llvm::Attribute::WillReturn})
          code.function->addFnAttr(attribute);
        // Where LLVM has moved the call, the divisor may be zero, or poison.
        Value *safe = code.CreateBinaryIntrinsic(
            llvm::Intrinsic::umax, code.CreateFreeze(divisor.front()), code.integer(1));
        code.CreateRet(code.CreateUDiv(code.integer(-1), safe));
      });
}

} // namespace

Lanes::Lanes(Emitter &emitter, unsigned count)
    : e(emitter), count(count), active(spread(e.getTrue())), failed(spread(e.getFalse())) {}

unsigned Lanes::countFor(Code &code, llvm::ArrayRef<const ir::Type *> types) {
  std::uint64_t widest = 1;
  for (const ir::Type *type : types)
    for (const Field &field : code.layoutOf(type).fields)
      widest = std::max(widest, field.size());
  return code.unit.target.vectorBytes / widest;
}

Value *Lanes::spread(Value *value) {
  return isVector(value) ? value : e.CreateVectorSplat(count, value);
}

Value *Lanes::any(Value *mask) { return e.CreateIsNotNull(bitsOf(mask)); }

Value *Lanes::bitsOf(Value *mask) {
  return e.CreateZExt(e.CreateBitCast(mask, e.getIntNTy(count)), e.getInt64Ty());
}

Value *Lanes::leading(Value *number, unsigned total) {
  Value *places = e.CreateStepVector(llvm::FixedVectorType::get(e.getInt16Ty(), total));
  Value *limit = e.CreateTrunc(e.min(number, e.getInt64(total)), e.getInt16Ty());
  return e.CreateICmpULT(places, e.CreateVectorSplat(total, limit));
}

Fields Lanes::load(const Array &array, Value *index, Value *available) {
  const Layout &layout = array.layout;
  std::uint64_t granule = granuleOf(layout);
  auto *type = llvm::FixedVectorType::get(e.getIntNTy(8 * granule), count * layout.size / granule);
  Value *block = nullptr;
  if (available) {
    Value *granules = e.CreateMul(available, e.getInt64(layout.size / granule));
    block = e.CreateMaskedLoad(type, array.address(index), llvm::Align(granule),
                               leading(granules, type->getNumElements()),
                               llvm::Constant::getNullValue(type));
  } else {
    block = e.load(type, array.address(index), Memory::Element);
    if (layout.fields.size() == 1 && layout.fields.front().type->isIntegerTy(1))
      e.assumeBool(*llvm::cast<llvm::LoadInst>(block));
  }
  Fields fields;
  for (const Field &field : layout.fields) {
    Value *stored = e.CreateBitCast(
        layout.fields.size() == 1 ? block
                                  : e.CreateShuffleVector(block, granulesOf(layout, field, count)),
        llvm::FixedVectorType::get(field.storedType(), count));
    fields.push_back(field.type->isIntegerTy(1) ? e.CreateIsNotNull(stored) : stored);
  }
  return fields;
}

void Lanes::store(const Array &array, Value *index, FieldsRef value) {
  const Layout &layout = array.layout;
  std::uint64_t granule = granuleOf(layout);
  llvm::Type *granuleType = e.getIntNTy(8 * granule);
  std::uint64_t granules = count * layout.size / granule;
  Value *block = llvm::Constant::getNullValue(llvm::FixedVectorType::get(granuleType, granules));
  for (auto [field, lanes] : llvm::zip_equal(layout.fields, value)) {
    llvm::SmallVector<int> places = granulesOf(layout, field, count);
    Value *stored =
        e.CreateZExtOrBitCast(spread(lanes), llvm::FixedVectorType::get(field.storedType(), count));
    Value *padded = e.CreateShuffleVector(
        e.CreateBitCast(stored, llvm::FixedVectorType::get(granuleType, places.size())),
        llvm::createSequentialMask(0, places.size(), granules - places.size()));
    llvm::SmallVector<int, 16> merge = llvm::createSequentialMask(0, granules, 0);
    for (auto [from, to] : llvm::enumerate(places))
      merge[to] = static_cast<int>(granules + from);
    block = e.CreateShuffleVector(block, padded, merge);
  }
  e.store(block, array.address(index), Memory::Element);
}

Fields Lanes::evaluate(const ir::Block &block) {
  const llvm::DebugLoc outer = e.getCurrentDebugLocation();
  for (const ir::Op *op : block.ops) {
    e.moveTo(*op);
    e.bind(op, evaluate(*op));
  }
  e.SetCurrentDebugLocation(outer);
  return e.valueOf(block.result);
}

Fields Lanes::evaluate(const ir::Op &op) {
  if (isScalarOp(op))
    return {arithmetic(op)};
  switch (op.opcode) {
    using enum Opcode;
  case If:
  case Switch: return branch(op);
  case Require: failUnless(e.scalarOf(op.operands.front())); return {};
  case Fail: failUnless(e.getFalse()); return Code::zeros(e.layoutOf(op.type));
  case Emit: emit(e.operandsOf(op)); return {};
  case At: return gather(op);
  case Equal: {
    auto side = [&](std::size_t index) {
      Fields fields = e.valueOf(op.operands[index]);
      for (Value *&field : fields)
        field = spread(field);
      return fields;
    };
    return {spread(emitSame(e, op.operands[0]->type, side(0), side(1)))};
  }
  case Neighbor: {
    SpaceOf space(e, op.operands[0]);
    return load(space->elements,
                space->step(Position(e.valueOf(op.operands[1])), *op.offset).position.index);
  }
  case Coordinate: {
    Value *first = e.emit(op).front();
    if (op.index + 1 != op.operands[0]->type->topology->rank)
      return {first};
    return {e.CreateAdd(spread(first), e.CreateStepVector(spread(first)->getType()))};
  }
  // The rest only move fields about, or are the same in every lane.
  default: return e.emit(op);
  }
}

unsigned Lanes::bitsFor(llvm::ArrayRef<const ir::Value *> values) {
  unsigned bits = 8;
  for (const ir::Value *value : values)
    if (value->type->is(ir::Type::Kind::Int))
      bits = std::max(bits, llvm::bit_ceil(ranges.signedBits(value)));
  return bits;
}

Value *Lanes::narrow(Value *value, unsigned bits) {
  if (value->getType()->isIntOrIntVectorTy(64))
    value = e.CreateTrunc(value, shapedLike(value, e.getIntNTy(bits)));
  return spread(value);
}

Value *Lanes::widen(Value *value) { return e.CreateSExt(value, shapedLike(value, e.getInt64Ty())); }

Value *Lanes::arithmetic(const ir::Op &op) {
  Fields in = e.operandsOf(op);
  bool givesInt = op.type->is(ir::Type::Kind::Int);
  bool divides = givesInt && (op.is(Opcode::Divide) || op.is(Opcode::Modulo));
  // A lane that is masked off or has failed may hold anything, and must not trap.
  auto avoidZero = [&] {
    if (divides)
      in[1] = e.CreateSelect(e.isZero(in[1]), llvm::ConstantInt::get(in[1]->getType(), 1), in[1]);
  };
  avoidZero();
  if (llvm::none_of(in, isVector))
    return emitScalarOp(e, op.opcode, in);

  if (const ir::Op *remainder = op.operands.front()->definedBy(Opcode::Modulo);
      remainder && op.is(Opcode::Equal) && op.operands.back()->equals(std::int64_t{0}))
    if (Fields parts = e.operandsOf(*remainder);
        !isVector(parts[1]) && !llvm::isa<llvm::Constant>(parts[1]))
      return isMultiple(parts[0], parts[1]);

  unsigned bits = bitsFor({&op, op.operands.front(), op.operands.back()});
  if (op.is(Opcode::ShiftLeft) || op.is(Opcode::ShiftRight))
    bits = 64;
  if (divides && bits == 64)
    return divide(op, in[0], in[1]);
  for (Value *&operand : in)
    operand = narrow(operand, bits);
  avoidZero();
  Value *result = emitScalarOp(e, op.opcode, in);
  return givesInt ? widen(result) : result;
}

/// No processor divides vectors of ints, but doubles do it exactly when the dividend is below 2^50:
/// moved half a unit from zero, it is further from any multiple than rounding can carry it.
Value *Lanes::divide(const ir::Op &op, Value *dividend, Value *divisor) {
  auto exactly = [&] {
    return Fields{emitScalarOp(e, op.opcode, {spread(dividend), spread(divisor)})};
  };
  if (const auto *known = llvm::dyn_cast<llvm::ConstantInt>(divisor);
      (known && known->getValue().isPowerOf2()) || !e.unit.target.hasAvx512())
    return exactly().front();
  auto real = [&](Value *value) { return emitScalarOp(e, Opcode::ToFloat, value); };
  auto throughDoubles = [&] {
    Value *whole = real(spread(dividend));
    Value *nudged =
        e.CreateFAdd(whole, e.CreateCopySign(llvm::ConstantFP::get(whole->getType(), 0.5), whole));
    Value *one = llvm::ConstantFP::get(real(divisor)->getType(), 1.0);
    Value *quotient = emitScalarOp(e, Opcode::Truncate,
                                   e.CreateFMul(nudged, spread(e.CreateFDiv(one, real(divisor)))));
    return Fields{op.is(Opcode::Divide)
                      ? quotient
                      : e.CreateSub(spread(dividend), e.CreateMul(quotient, spread(divisor)))};
  };
  constexpr std::int64_t limit = std::int64_t{1} << 50;
  Value *size = emitScalarOp(e, Opcode::Abs, spread(dividend));
  return e.choose(any(e.CreateICmpUGE(size, spread(e.integer(limit)))), exactly, throughDoubles)
      .front();
}

/// Multiplying by the inverse of an odd divisor, modulo 2^64, takes exactly its multiples to small
/// numbers (Granlund and Montgomery, 1994). LLVM moves the work on the divisor out of the loop.
Value *Lanes::isMultiple(Value *dividend, Value *divisor) {
  Value *size = e.CreateBinaryIntrinsic(llvm::Intrinsic::umax,
                                        emitScalarOp(e, Opcode::Abs, divisor), e.integer(1));
  Value *twos = e.CreateBinaryIntrinsic(llvm::Intrinsic::cttz, size, e.getTrue());
  Value *odd = e.CreateLShr(size, twos);
  // Each of Newton's steps doubles the number of right bits, from three.
  Value *inverse = odd;
  for (int rightBits = 3; rightBits < 64; rightBits *= 2)
    inverse = e.CreateMul(inverse, e.CreateSub(e.integer(2), e.CreateMul(odd, inverse)));
  Value *product = e.CreateMul(emitScalarOp(e, Opcode::Abs, dividend), spread(inverse));
  Value *rotated = e.CreateIntrinsic(product->getType(), llvm::Intrinsic::fshr,
                                     {product, product, spread(twos)});
  // A division of ints would stay in the loop, since LLVM cannot see that it is safe to move.
  return e.CreateICmpULE(rotated, spread(e.CreateCall(greatestQuotient(e.unit), size)));
}

Fields Lanes::branch(const ir::Op &op) {
  Value *selector = e.scalarOf(op.operands.front());
  if (op.is(Opcode::If) && llvm::isa<llvm::ConstantInt>(selector))
    return evaluate(op.regions[selector == e.getTrue() ? 0 : 1]);
  selector = narrow(selector, bitsFor(op.operands.front()));

  bool givesInt = op.type->is(ir::Type::Kind::Int);
  Value *unclaimed = spread(e.getTrue());
  std::size_t firstSlot = nextSlot;
  std::size_t endSlot = nextSlot;
  std::vector<std::pair<Value *, Fields>> arms;
  for (auto [index, region] : llvm::enumerate(op.regions)) {
    Value *chosen = unclaimed;
    if (index + 1 < op.regions.size() && op.is(Opcode::If))
      chosen = selector;
    else if (index + 1 < op.regions.size())
      chosen = e.CreateICmpEQ(widen(selector), spread(e.integer((*op.labels)[index])));
    unclaimed = e.CreateAnd(e.CreateNot(chosen), unclaimed);
    llvm::SaveAndRestore inArm(active, e.CreateAnd(chosen, active));
    nextSlot = firstSlot;
    Fields result = evaluate(region);
    for (Value *&field : result)
      field = narrow(field, givesInt ? bitsFor(&op) : 64);
    arms.emplace_back(chosen, result);
    endSlot = std::max(endSlot, nextSlot);
  }
  nextSlot = endSlot;

  Fields blended = arms.back().second;
  for (const auto &[chosen, result] : llvm::drop_end(arms))
    for (auto [field, value] : llvm::zip_equal(blended, result))
      field = e.CreateSelect(chosen, value, field);
  return givesInt ? Fields{widen(blended.front())} : blended;
}

/// Only the lanes that have passed the check of their index are read.
Fields Lanes::gather(const ir::Op &op) {
  const ir::Value *collection = op.operands[0];
  Array array = elementsOf(e, collection->type, View(e.valueOf(collection)));
  Value *addresses = array.address(spread(e.scalarOf(op.operands[1])));
  Value *wanted = e.CreateAnd(active, e.CreateNot(failed));
  Fields fields;
  for (const Field &field : array.layout.fields) {
    auto *type = llvm::FixedVectorType::get(field.storedType(), count);
    Value *stored =
        e.CreateMaskedGather(type, e.CreateGEP(e.getInt8Ty(), addresses, e.getInt64(field.offset)),
                             llvm::Align(field.size()), wanted, llvm::Constant::getNullValue(type));
    fields.push_back(field.type->isIntegerTy(1) ? e.CreateIsNotNull(stored) : stored);
  }
  return fields;
}

void Lanes::emit(FieldsRef value) {
  if (nextSlot == slots.size()) {
    slots.push_back(
        {Fields(llvm::map_range(value, [&](Value *field) { return spread(field); })), active});
  } else {
    Slot &slot = slots[nextSlot];
    for (auto [field, next] : llvm::zip_equal(slot.value, value))
      field = e.CreateSelect(active, spread(next), field);
    slot.mask = e.CreateOr(slot.mask, active);
  }
  ++nextSlot;
}

void Lanes::failUnless(Value *condition) {
  failed = e.CreateOr(e.CreateAnd(e.CreateNot(spread(condition)), active), failed);
}

} // namespace mgs::codegen
