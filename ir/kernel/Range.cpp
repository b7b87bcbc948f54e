#include "ir/kernel/Range.h"

#include <llvm/IR/ConstantRange.h>

#include <bit>

namespace mgs::ir::kernel {
namespace {

using llvm::ConstantRange;

ConstantRange toLlvm(Range range) {
  return ConstantRange::getNonEmpty(llvm::APInt(64, range.least),
                                    llvm::APInt(64, range.greatest) + 1);
}

/// Code that is never reached, such as a division by zero, still needs some value.
Range fromLlvm(const ConstantRange &range) {
  if (range.isEmptySet())
    return {0, 0};
  return {range.getSignedMin().getSExtValue(), range.getSignedMax().getSExtValue()};
}

Range truth(bool mayBeFalse, bool mayBeTrue) { return {mayBeFalse ? 0 : 1, mayBeTrue ? 1 : 0}; }

} // namespace

unsigned Range::laneBits() const {
  const auto size = static_cast<std::uint64_t>(std::max({~least, greatest, std::int64_t{0}}));
  return std::max(8U, std::bit_ceil(static_cast<unsigned>(std::bit_width(size)) + 1));
}

unsigned Range::digits() const {
  return static_cast<unsigned>(std::bit_width(
      (static_cast<std::uint64_t>(greatest) - static_cast<std::uint64_t>(least)) | 1));
}

Range rangeOf(const Field &field) {
  if (field.kind == Field::Kind::Bool)
    return {0, 1};
  return field.constructors > 0 ? Range{0, field.constructors - 1} : Range();
}

Range rangeOf(Opcode opcode, Range left, Range right) {
  const ConstantRange a = toLlvm(left);
  const ConstantRange b = toLlvm(right);
  auto shift = [&] { return b.binaryAnd(toLlvm({63, 63})); };
  switch (opcode) {
    using enum Opcode;
  case Add: return fromLlvm(a.add(b));
  case Subtract: return fromLlvm(a.sub(b));
  case Multiply: return fromLlvm(a.multiply(b));
  case Negate: return fromLlvm(toLlvm({0, 0}).sub(a));
  case Abs: return fromLlvm(a.abs());
  // LLVM leaves out `min_int / -1`, which wraps here.
  case Divide:
    return left.least == INT64_MIN && right.contains({-1, -1}) ? Range() : fromLlvm(a.sdiv(b));
  case Modulo: return fromLlvm(a.srem(b));
  case BitAnd: return fromLlvm(a.binaryAnd(b));
  case BitOr: return fromLlvm(a.binaryOr(b));
  case BitXor: return fromLlvm(a.binaryXor(b));
  case ShiftLeft: return fromLlvm(a.shl(shift()));
  case ShiftRight: return fromLlvm(a.lshr(shift()));
  case Not: return {1 - left.greatest, 1 - left.least};
  case Compare: return {-1, 1};
  case KeyedInt: return {0, std::max<std::int64_t>(right.greatest, 1) - 1};
  case Less: return truth(left.greatest >= right.least, left.least < right.greatest);
  case LessOrEqual: return truth(left.greatest > right.least, left.least <= right.greatest);
  case Equal:
    return truth(!left.hasAtMost(1) || left != right,
                 left.least <= right.greatest && right.least <= left.greatest);
  default: return {};
  }
}

} // namespace mgs::ir::kernel
