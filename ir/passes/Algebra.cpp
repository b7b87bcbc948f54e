#include "ir/passes/Algebra.h"

namespace mgs::ir {
namespace {

using Int = std::int64_t;

/// Longer literals are not rebuilt, which keeps a long chain of `::` linear.
constexpr std::size_t maxRebuiltElements = 16;

template <class T> std::optional<Literal> compare(Opcode opcode, const T &a, const T &b) {
  switch (opcode) {
  case Opcode::Equal: return a == b;
  case Opcode::Less: return a < b;
  case Opcode::LessOrEqual: return a <= b;
  default: return std::nullopt;
  }
}

std::optional<Literal> evaluateAs(Opcode opcode, Int a, Int b) {
  auto x = static_cast<std::uint64_t>(a);
  auto y = static_cast<std::uint64_t>(b);
  switch (opcode) {
    using enum Opcode;
  case Add: return static_cast<Int>(x + y);
  case Subtract: return static_cast<Int>(x - y);
  case Multiply: return static_cast<Int>(x * y);
  case Negate: return static_cast<Int>(-x);
  case Abs: return static_cast<Int>(a < 0 ? -x : x);
  case Divide: return b > 0 ? std::optional<Literal>(a / b) : std::nullopt;
  case Modulo: return b > 0 ? std::optional<Literal>(a % b) : std::nullopt;
  case BitAnd: return a & b;
  case BitOr: return a | b;
  case BitXor: return a ^ b;
  case ShiftLeft: return static_cast<Int>(x << y % 64);
  case ShiftRight: return static_cast<Int>(x >> y % 64);
  case ToFloat: return static_cast<double>(a);
  default: return compare(opcode, a, b);
  }
}

std::optional<Literal> evaluateAs(Opcode opcode, double a, double b) {
  switch (opcode) {
    using enum Opcode;
  case Add: return a + b;
  case Subtract: return a - b;
  case Multiply: return a * b;
  case Divide: return a / b;
  case Negate: return -a;
  default: return compare(opcode, a, b);
  }
}

std::optional<Literal> evaluateAs(Opcode opcode, bool a, bool b) {
  return opcode == Opcode::Not ? !a : compare(opcode, a, b);
}

class Algebra {
public:
  Algebra(Builder &builder, const Op &op, AddSimplified add)
      : b(builder), op(op), add(add), left(op.operands.front()), right(op.operands.back()) {}

  Value *simplify() {
    if (std::optional<Literal> literal = evaluateConstants())
      return b.module.constant(*literal);
    switch (op.opcode) {
      using enum Opcode;
    case Copy: return left;
    case Add: return left->equals(Int{0}) ? right : right->equals(Int{0}) ? left : nullptr;
    case Subtract: return right->equals(Int{0}) ? left : nullptr;
    case Multiply: return left->equals(Int{1}) ? right : right->equals(Int{1}) ? left : nullptr;
    case Not: return operandOf(left, Not, 0);
    case Equal:
    case Less:
    case LessOrEqual:
    case Compare: return comparison();
    case Require: return left->equals(true) ? b.unit() : nullptr;
    case Project: return operandOf(left, Tuple, op.index);
    case Tag: return left->definedBy(Construct) ? b.integer(left->asOp()->index) : nullptr;
    case Payload:
      return left->asOp() && left->asOp()->index == op.index ? operandOf(left, Construct, 0)
                                                             : nullptr;
    case Size: return size();
    case Wraps: return left->type->isSeq() ? b.boolean(false) : nullptr;
    case First: return operandOf(left, Elements, 0);
    case At:
      return right->isConstant() ? operandOf(left, Elements, *right->constant<Int>()) : nullptr;
    case Drop: return drop();
    case Cons: return op.type->isSeq() ? join({left}, right) : nullptr;
    case Append:
      return op.type->isSeq() && isShortLiteral(left) ? join(left->asOp()->operands, right)
                                                      : nullptr;
    default: return nullptr;
    }
  }

private:
  std::optional<Literal> evaluateConstants() const {
    if (!left->isConstant() || !right->isConstant() || left->type != right->type)
      return std::nullopt;
    return evaluate(op.opcode, *left->literal, *right->literal);
  }

  static Value *operandOf(Value *value, Opcode opcode, Int index) {
    Op *definition = value->definedBy(opcode);
    bool exists = definition && index >= 0 && index < std::ssize(definition->operands);
    return exists ? definition->operands[index] : nullptr;
  }

  static bool isShortLiteral(const Value *value) {
    return value->definedBy(Opcode::Elements) &&
           value->asOp()->operands.size() < maxRebuiltElements;
  }

  Value *comparison() {
    auto isBareConstructor = [](const Value *value) {
      return value->definedBy(Opcode::Construct) && value->asOp()->operands.empty();
    };
    if (left->type->isEnumeration() || isBareConstructor(left) || isBareConstructor(right))
      return add(
          op.opcode, op.type,
          {add(Opcode::Tag, b.types.integer, {left}), add(Opcode::Tag, b.types.integer, {right})});
    if (!op.is(Opcode::Equal))
      return nullptr;
    if (left == right && left->type == b.types.integer)
      return b.boolean(true);
    if (left->isConstant() && !right->isConstant())
      return add(Opcode::Equal, op.type, {right, left});
    if (right->constant<bool>())
      return right->equals(true) ? left : add(Opcode::Not, op.type, {left});
    return nullptr;
  }

  Value *size() {
    if (const Op *literal = left->definedBy(Opcode::Elements))
      return b.integer(std::ssize(literal->operands));
    return left->type->isSeq() ? operandOf(left, Opcode::Generate, 0) : nullptr;
  }

  Value *drop() {
    const Int *count = right->constant<Int>();
    if (!count || !op.type->isSeq() || !isShortLiteral(left) || *count < 0 ||
        *count > std::ssize(left->asOp()->operands))
      return nullptr;
    return add(Opcode::Elements, op.type, Values(llvm::drop_begin(left->asOp()->operands, *count)));
  }

  Value *join(Values front, Value *back) {
    if (!isShortLiteral(back))
      return nullptr;
    front.append(back->asOp()->operands);
    return add(Opcode::Elements, op.type, front);
  }

  Builder &b;
  const Op &op;
  AddSimplified add;
  Value *left, *right;
};

} // namespace

std::optional<Literal> evaluate(Opcode opcode, const Literal &left, const Literal &right) {
  return std::visit(
      [&]<class T>(const T &a) {
        if constexpr (std::is_arithmetic_v<T>)
          return evaluateAs(opcode, a, std::get<T>(right));
        else
          return compare(opcode, a, std::get<T>(right));
      },
      left);
}

Value *simplifyAlgebraically(Builder &builder, const Op &op, AddSimplified add) {
  return op.operands.empty() ? nullptr : Algebra(builder, op, add).simplify();
}

} // namespace mgs::ir
