// Dividing vectors of ints, which no processor does.
#include "codegen/Scalars.h"
#include "codegen/kernel/NodeEmitter.h"

namespace mgs::codegen {
namespace {

using ir::Opcode;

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

/// A lane that is masked off may hold anything, and must not trap.
Value *avoidZero(Code &code, Value *divisor) {
  return code.CreateSelect(code.isZero(divisor), llvm::ConstantInt::get(divisor->getType(), 1),
                           divisor);
}

} // namespace

/// Floats do it exactly when the dividend has a few bits fewer than they do: moved half a unit from
/// zero, it is further from any multiple than rounding can carry it.
Value *NodeEmitter::divide(const Node &node) {
  const Node &left = kernel[node.operands[0]];
  const Node &right = kernel[node.operands[1]];
  if (!isVector(valueOf(node.operands[0])) && !isVector(valueOf(node.operands[1])))
    return emitScalarOp(e, node.opcode,
                        {valueOf(node.operands[0]), avoidZero(e, valueOf(node.operands[1]))});

  const bool isConstant = right.is(Kind::Constant);
  const unsigned bits = std::max({node.range.laneBits(), left.range.laneBits(),
                                  isConstant || right.isVarying ? right.range.laneBits() : 8});
  llvm::Type *lane = e.getIntNTy(bits);
  Value *dividend = vectorOf(node.operands[0], lane);
  auto narrowed = [&](Value *result) {
    return e.CreateTrunc(result, shapedLike(result, laneType(node)));
  };
  auto exactly = [&] {
    Value *divisor = avoidZero(e, vectorOf(node.operands[1], lane));
    if (left.range.least < 0 || right.range.least < 0)
      return Fields{emitScalarOp(e, node.opcode, {dividend, divisor})};
    return Fields{node.opcode == Opcode::Divide ? e.CreateUDiv(dividend, divisor)
                                                : e.CreateURem(dividend, divisor)};
  };
  // LLVM multiplies by a constant's reciprocal, unless the lanes are too wide for that.
  const bool isShift = isConstant && right.number > 0 && llvm::isPowerOf2_64(right.number);
  if (isShift || (isConstant && bits < 64) || (bits == 64 && !e.unit.target.hasAvx512()))
    return narrowed(exactly().front());

  auto throughFloats = [&] {
    auto real = [&](Value *value) {
      return e.CreateSIToFP(value,
                            shapedLike(value, bits <= 16 ? e.getFloatTy() : e.getDoubleTy()));
    };
    Value *whole = real(dividend);
    Value *half = llvm::ConstantFP::get(whole->getType(), 0.5);
    Value *nudged =
        e.CreateFAdd(whole, left.range.least >= 0 ? half : e.CreateCopySign(half, whole));
    Value *divisor = real(avoidZero(e, valueOf(node.operands[1])));
    Value *scaled = e.CreateFMul(
        nudged, spread(e.CreateFDiv(llvm::ConstantFP::get(divisor->getType(), 1.0), divisor)));
    // The least value of a lane, over -1, needs wider ones.
    llvm::Type *wider = e.getIntNTy(bits <= 16 ? 32 : right.range.least >= 0 ? bits : 64);
    Value *quotient = e.CreateTrunc(
        e.CreateFreeze(e.CreateFPToSI(scaled, shapedLike(scaled, wider))), dividend->getType());
    return Fields{
        node.opcode == Opcode::Divide
            ? quotient
            : e.CreateSub(dividend, e.CreateMul(quotient, vectorOf(node.operands[1], lane)))};
  };
  constexpr std::int64_t limit = std::int64_t{1} << 50;
  if (ir::kernel::Range{-limit + 1, limit - 1}.contains(left.range))
    return narrowed(throughFloats().front());
  Value *isLarge =
      e.CreateICmpUGE(emitScalarOp(e, Opcode::Abs, dividend), spread(e.integer(limit)));
  return narrowed(e.choose(any(e.CreateAnd(isLarge, valid)), exactly, throughFloats).front());
}

/// Multiplying by the inverse of an odd divisor, modulo 2^64, takes exactly its multiples to small
/// numbers (Granlund and Montgomery, 1994). LLVM moves the work on the divisor out of the loop.
Value *NodeEmitter::isMultiple(Value *dividend, Value *divisor) {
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

} // namespace mgs::codegen
