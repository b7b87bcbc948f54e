#include "codegen/Scalars.h"

namespace mgs::codegen {
namespace {

using ir::Opcode;
namespace Intrinsic = llvm::Intrinsic;

Value *number(const Value *shape, std::int64_t value) {
  return llvm::ConstantInt::getSigned(shape->getType(), value);
}

/// The processor traps on `min_int / -1`, so -1 is handled apart.
Value *divide(Code &c, Opcode opcode, Value *a, Value *b) {
  Value *negates = c.CreateICmpEQ(b, number(b, -1));
  Value *divisor = c.CreateSelect(negates, number(b, 1), b);
  if (opcode == Opcode::Modulo)
    return c.CreateSRem(a, divisor);
  Value *quotient = c.CreateSDiv(a, divisor);
  return c.CreateSelect(negates, c.CreateNeg(quotient), quotient);
}

/// Reverses the order of the negative floats among the ints that have their bits.
Value *flipNegative(Code &c, Value *bits) {
  return c.CreateXor(bits, c.CreateLShr(c.CreateAShr(bits, 63), 1));
}

Value *rank(Code &c, Value *real) {
  Value *bits = c.CreateBitCast(real, shapedLike(real, c.getInt64Ty()));
  return c.CreateSelect(c.CreateFCmpUNO(real, real), number(bits, INT64_MAX),
                        flipNegative(c, bits));
}

Value *hash(Code &c, Value *key, Value *index) {
  auto word = [&](std::uint64_t value) { return llvm::ConstantInt::get(key->getType(), value); };
  Value *bits = c.CreateAdd(key, c.CreateMul(index, word(runtime::SplitMix::step)));
  for (auto [shift, factor] : runtime::SplitMix::rounds)
    bits = c.CreateMul(c.CreateXor(bits, c.CreateLShr(bits, shift)), word(factor));
  return bits;
}

/// The top word of `bits * bound` is uniform to within `bound / 2^64`, so a large bound needs more
/// bits. A kernel has checked that a vector has none.
Value *keyedInt(Code &c, Value *bits, Value *bound) {
  auto quickly = [&] {
    Value *low = c.CreateLShr(c.CreateMul(c.CreateAnd(bits, UINT32_MAX), bound), 32);
    return Fields{c.CreateLShr(c.CreateAdd(c.CreateMul(c.CreateLShr(bits, 32), bound), low), 32)};
  };
  if (bits->getType()->isVectorTy())
    return quickly().front();
  return c
      .choose(c.CreateICmpSLE(bound, c.integer(std::int64_t{1} << 32)), quickly,
              [&] { return Fields{c.call(MGS_RUNTIME(mgs_keyed_int), {bits, bound})}; })
      .front();
}

Value *keyedFloat(Code &c, Value *bits) {
  Value *whole = c.CreateSIToFP(c.CreateLShr(bits, 11), shapedLike(bits, c.getDoubleTy()));
  return c.CreateFMul(whole, llvm::ConstantFP::get(whole->getType(), 0x1p-53));
}

/// The C library's own, so that no level evaluates it in some other way.
Value *callLibrary(Code &c, Opcode opcode, FieldsRef operands) {
  llvm::SmallVector<llvm::Type *, 2> parameters(operands.size(), c.getDoubleTy());
  llvm::CallInst *call = c.CreateCall(
      c.unit.module.getOrInsertFunction(
          infoOf(opcode).name, llvm::FunctionType::get(c.getDoubleTy(), parameters, false)),
      operands);
  call->setDoesNotAccessMemory();
  call->setDoesNotThrow();
  call->addFnAttr(llvm::Attribute::WillReturn);
  call->addFnAttr(llvm::Attribute::NoBuiltin);
  return call;
}

Value *emitOnFloats(Code &c, Opcode opcode, FieldsRef operands) {
  Value *a = operands.front();
  Value *b = operands.back();
  switch (opcode) {
    using enum Opcode;
  case Add: return c.CreateFAdd(a, b);
  case Subtract: return c.CreateFSub(a, b);
  case Multiply: return c.CreateFMul(a, b);
  case Divide: return c.CreateFDiv(a, b);
  case Negate: return c.CreateFNeg(a);
  case Abs: return c.CreateUnaryIntrinsic(Intrinsic::fabs, a);
  case Floor: return c.CreateUnaryIntrinsic(Intrinsic::floor, a);
  case Ceil: return c.CreateUnaryIntrinsic(Intrinsic::ceil, a);
  case Round: return c.CreateUnaryIntrinsic(Intrinsic::round, a);
  case Sqrt: return c.CreateUnaryIntrinsic(Intrinsic::sqrt, a);
  case Truncate: return c.CreateFreeze(c.CreateFPToSI(a, shapedLike(a, c.getInt64Ty())));
  case Equal: return c.CreateFCmpOEQ(a, b);
  case Less: return c.CreateFCmpOLT(a, b);
  case LessOrEqual: return c.CreateFCmpOLE(a, b);
  case Compare: return emitScalarOp(c, opcode, {rank(c, a), rank(c, b)});
  case Rank: return rank(c, a);
  default: return callLibrary(c, opcode, operands);
  }
}

} // namespace

bool isScalarOp(const ir::Op &op) {
  if (!op.is(ir::Family::Arithmetic) && !op.is(ir::Family::Math) && !op.is(ir::Family::Comparison))
    return false;
  using Kind = ir::Type::Kind;
  return llvm::is_contained({Kind::Int, Kind::Float, Kind::Bool}, op.operands.front()->type->kind);
}

Value *floatOfRank(Code &c, Value *rank) {
  return c.CreateBitCast(flipNegative(c, rank), c.getDoubleTy());
}

Value *emitScalarOp(Code &c, Opcode opcode, FieldsRef operands) {
  Value *a = operands.front();
  Value *b = operands.back();
  if (a->getType()->isFPOrFPVectorTy())
    return emitOnFloats(c, opcode, operands);
  bool isBool = a->getType()->isIntOrIntVectorTy(1);
  auto less = [&](Value *x, Value *y) {
    return isBool ? c.CreateICmpULT(x, y) : c.CreateICmpSLT(x, y);
  };
  auto toInt = [&](Value *flag) { return c.CreateZExt(flag, shapedLike(flag, c.getInt64Ty())); };
  switch (opcode) {
    using enum Opcode;
  case Add: return c.CreateAdd(a, b);
  case Subtract: return c.CreateSub(a, b);
  case Multiply: return c.CreateMul(a, b);
  case Divide:
  case Modulo: return divide(c, opcode, a, b);
  case Negate: return c.CreateNeg(a);
  case Abs: return c.CreateBinaryIntrinsic(Intrinsic::abs, a, c.getFalse());
  case BitAnd: return c.CreateAnd(a, b);
  case BitOr: return c.CreateOr(a, b);
  case BitXor: return c.CreateXor(a, b);
  case ShiftLeft: return c.CreateShl(a, c.CreateAnd(b, a->getType()->getScalarSizeInBits() - 1));
  case ShiftRight: return c.CreateLShr(a, c.CreateAnd(b, a->getType()->getScalarSizeInBits() - 1));
  case Hash: return hash(c, a, b);
  case KeyedInt: return keyedInt(c, a, b);
  case KeyedFloat: return keyedFloat(c, a);
  case KeyedNormal: return c.call(MGS_RUNTIME(mgs_keyed_normal), a);
  case ToFloat: return c.CreateSIToFP(a, shapedLike(a, c.getDoubleTy()));
  case Not: return c.CreateNot(a);
  case Equal: return c.CreateICmpEQ(a, b);
  case Less: return less(a, b);
  case LessOrEqual: return c.CreateNot(less(b, a));
  case Compare: return c.CreateSub(toInt(less(b, a)), toInt(less(a, b)));
  default: llvm_unreachable("not an operation on ints");
  }
}

} // namespace mgs::codegen
