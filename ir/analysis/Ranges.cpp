#include "ir/analysis/Ranges.h"

namespace mgs::ir {
namespace {

using llvm::ConstantRange;

constexpr unsigned intBits = 64;

ConstantRange between(std::int64_t least, std::int64_t greatest) {
  return ConstantRange::getNonEmpty(llvm::APInt(intBits, least),
                                    llvm::APInt(intBits, greatest) + 1);
}

} // namespace

ConstantRange Ranges::of(const Value *value) {
  if (const auto *number = value->constant<std::int64_t>())
    return between(*number, *number);
  if (std::optional<ConstantRange> range = known.lookup(value))
    return *range;
  ConstantRange range = value->asOp() ? compute(*value->asOp()) : ConstantRange::getFull(intBits);
  // Code that is never reached, such as a division by zero, still needs some value.
  if (range.isEmptySet())
    range = between(0, 0);
  return *(known[value] = range);
}

ConstantRange Ranges::compute(const Op &op) {
  auto in = [&](std::size_t index) { return of(op.operands[index]); };
  auto shift = [&] { return in(1).binaryAnd(between(intBits - 1, intBits - 1)); };
  auto unite = [&](const auto &values) {
    ConstantRange all = ConstantRange::getEmpty(intBits);
    for (const Value *value : values)
      all = all.unionWith(of(value), ConstantRange::Signed);
    return all;
  };
  switch (op.opcode) {
    using enum Opcode;
  case Add: return in(0).add(in(1));
  case Subtract: return in(0).sub(in(1));
  case Multiply: return in(0).multiply(in(1));
  case Negate: return between(0, 0).sub(in(0));
  case Abs: return in(0).abs();
  // LLVM leaves out `min_int / -1`, which wraps here.
  case Divide:
    return in(0).contains(llvm::APInt::getSignedMinValue(intBits)) &&
                   in(1).contains(between(-1, -1))
               ? ConstantRange::getFull(intBits)
               : in(0).sdiv(in(1));
  case Modulo: return in(0).srem(in(1));
  case BitAnd: return in(0).binaryAnd(in(1));
  case BitOr: return in(0).binaryOr(in(1));
  case BitXor: return in(0).binaryXor(in(1));
  case ShiftLeft: return in(0).shl(shift());
  case ShiftRight: return in(0).lshr(shift());
  case Compare: return between(-1, 1);
  case Tag: return between(0, std::ssize(op.operands[0]->type->payloads) - 1);
  case Fail: return between(0, 0);
  case If:
  case Switch: return unite(llvm::map_range(op.regions, std::mem_fn(&Block::result)));
  case At:
    if (const Op *table = op.operands[0]->definedBy(Elements))
      return unite(table->operands);
    break;
  default: break;
  }
  return ConstantRange::getFull(intBits);
}

} // namespace mgs::ir
