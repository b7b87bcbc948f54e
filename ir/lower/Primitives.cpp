// The primitives and lattice functions, as operations with their checks spelt out before them.
#include "ir/lower/Files.h"
#include "ir/lower/Lowering.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir {
namespace {

constexpr Complaint DivisionByZero{"division by zero"};
constexpr Complaint DoesNotFit{"{} does not fit an int"};
constexpr Complaint EmptyOneOf{"`oneof` needs an element, but the collection is empty"};
constexpr Complaint EmptyRest{"`rest` needs an element, but the collection is empty"};
constexpr Complaint EmptyMinimum{"`minimum` needs an element, but the collection is empty"};
constexpr Complaint EmptyMaximum{"`maximum` needs an element, but the collection is empty"};
constexpr Complaint SizesDiffer{
    "`map2` needs collections of one size, but they have {} and {} elements", true};
constexpr Complaint ExtentsDiffer{
    "`map2` needs boxes of the same extents, but along one axis they have {} and {}", true};
constexpr Complaint NegativeSize{"a size is negative: {}"};
constexpr Complaint NegativeCount{"a count is negative: {}"};
constexpr Complaint RangeTooLong{"the range from {} to {} has too many elements"};
constexpr Complaint IndexOutOfRange{"index {} is out of range for a size of {}"};
constexpr Complaint OutsideBox{"coordinate {} is outside the box, whose extent on that axis is {}"};
constexpr Complaint EmptyChoice{"`random_int` needs a positive bound, not {}"};
constexpr Complaint NoRoom{
    "the shape is fixed: adding needs {} of its cells to be vacated, but {} are", true};

/// The primitives that are exactly one operation.
std::optional<Opcode> opcodeFor(Primitive primitive) {
#define SAME(Id) {Primitive::Id, Opcode::Id}
  static const std::map<Primitive, Opcode> table{SAME(Add),
                                                 SAME(Subtract),
                                                 SAME(Multiply),
                                                 SAME(Negate),
                                                 SAME(Abs),
                                                 SAME(BitAnd),
                                                 SAME(BitOr),
                                                 SAME(BitXor),
                                                 SAME(ShiftLeft),
                                                 SAME(ShiftRight),
                                                 SAME(Floor),
                                                 SAME(Ceil),
                                                 SAME(Round),
                                                 SAME(Sqrt),
                                                 SAME(Exp),
                                                 SAME(Log),
                                                 SAME(Sin),
                                                 SAME(Cos),
                                                 SAME(Tan),
                                                 SAME(Atan2),
                                                 SAME(Pow),
                                                 SAME(Not),
                                                 SAME(Size),
                                                 SAME(Counts),
                                                 SAME(Graph),
                                                 SAME(JoinStrings),
                                                 SAME(Chars),
                                                 SAME(Concat),
                                                 SAME(Split),
                                                 SAME(IntOfString),
                                                 SAME(FloatOfString),
                                                 SAME(Show),
                                                 SAME(Print),
                                                 SAME(Fail),
                                                 SAME(BagOfCounts),
                                                 {Primitive::Float, Opcode::ToFloat},
                                                 {Primitive::Empty, Opcode::Elements},
                                                 {Primitive::UncheckedAt, Opcode::At},
                                                 {Primitive::UncheckedNth, Opcode::At}};
#undef SAME
  auto found = table.find(primitive);
  return found == table.end() ? std::nullopt : std::optional(found->second);
}

/// One application of a built-in function to all of its arguments.
class Builtin {
public:
  Builtin(Lowering &lowering, const Values &arguments, const Type *result)
      : l(lowering), in(arguments), result(result) {}

  Value *lower(Primitive primitive) {
    if (primitive == Primitive::BagOfCounts)
      l.requireOrderedContent(result);
    if (std::optional<Opcode> opcode = opcodeFor(primitive))
      return l.add(*opcode, result, in);
    if (primitive == Primitive::Read || usesFiles(primitive))
      return lowerFilePrimitive(l, primitive, in, result);
    switch (primitive) {
      using enum Primitive;
    case First: return l.project(in[0], 0);
    case Second: return l.project(in[0], 1);
    case Divide: return divide(Opcode::Divide);
    case Modulo: return divide(Opcode::Modulo);
    case Truncate: return truncate();
    case Zero: return result == l.types.real ? l.module.constant(0.0) : l.integer(0);

    case Equal: return compare(Opcode::Equal, in[0], in[1]);
    case NotEqual: return l.negation(compare(Opcode::Equal, in[0], in[1]));
    case Less: return compare(Opcode::Less, in[0], in[1]);
    case LessOrEqual: return compare(Opcode::LessOrEqual, in[0], in[1]);
    case Greater: return compare(Opcode::Less, in[1], in[0]);
    case GreaterOrEqual: return compare(Opcode::LessOrEqual, in[1], in[0]);
    case Compare: return compare(Opcode::Compare, in[0], in[1]);
    case Precedes: return compare(Opcode::Less, rank(in[0]), rank(in[1]));

    case Cons: return extend(Opcode::Cons, l.integer(1));
    case Append: return extend(Opcode::Append, l.size(in[0]));
    case OneOf: return l.first(nonEmpty(EmptyOneOf));
    case Rest: return l.rest(nonEmpty(EmptyRest));
    case UncheckedDrop: return l.add(Opcode::Drop, result, {in[1], in[0]});
    case Nth: return l.add(Opcode::At, result, {in[0], inRange(in[1], l.size(in[0]))});
    case Range: return range();
    case Init: return generate();
    case ToSeq:
    case ToSet:
    case ToBag:
      l.requireOrderedContent(result);
      return in[0]->type == result ? in[0] : l.add(Opcode::Convert, result, in);
    case Member:
    case Occurrences: return search();
    case Minimum: return extreme(true);
    case Maximum: return extreme(false);
    case RequireAlike: return requireAlike();
    case Edges: l.requireFull(in[0]); return l.add(Opcode::Edges, result, in);
    case Fold:
      return l.fold(in[1], {in[2]},
                    [&](Value *total, Value *x) { return l.apply(l.apply(in[0], total), x); });
    case Exists:
      return l.fold(
          l.boolean(false), {in[1]}, [&](Value *, Value *x) { return l.apply(in[0], x); }, true);

    case Fixpoint:
      l.requireOrder(result, "compare");
      return repeat(Opcode::Fixpoint, {in[1]}, {in[0]});
    case Iterate:
      return repeat(Opcode::Iterate, {in[2], notNegative(in[0], NegativeCount)}, {in[1]});
    case Until: return repeat(Opcode::Until, {in[2]}, {in[1], in[0]});

    case AsText: return in[0]->type == result ? in[0] : l.add(Opcode::Show, result, in);

    case RandomInt:
      l.require(l.test(Opcode::Less, l.integer(0), in[0]), EmptyChoice, in);
      return l.add(Opcode::RandomInt, result, in);
    case RandomFloat: return l.add(Opcode::RandomFloat, result);
    case RandomNormal: return l.add(Opcode::RandomNormal, result);
    default: llvm_unreachable("the primitive is in the table");
    }
  }

  Value *lower(LatticeFunction function) {
    using enum LatticeFunction::Kind;
    if (function.kind == Make)
      return generate();
    if (function.kind == FromRows)
      return l.add(Opcode::FromRows, result, in);
    if (function.kind == CellOr)
      return cellOr();
    l.requireFull(in[0]);
    if (function.kind == Wrap)
      return l.add(Opcode::Wrap, result, {in[0], l.boolean(true)});

    Values extents;
    for (std::int64_t axis = 0; axis < function.topology->rank; ++axis)
      extents.push_back(l.extent(in[0], axis));
    if (function.kind == Size)
      return extents.size() == 1 ? extents.front() : l.tuple(extents);
    const auto coordinates = llvm::ArrayRef(in).drop_front();
    for (std::int64_t axis = 0; axis < function.topology->rank; ++axis)
      l.require(l.within(in[0], axis, coordinates[axis]), OutsideBox,
                {coordinates[axis], extents[axis]});
    return l.cell(in[0], coordinates, false);
  }

private:
  Value *cellOr() {
    Value *box = in[1];
    const auto coordinates = llvm::ArrayRef(in).drop_front(2);
    l.requireFull(box);
    Value *exists = l.orElse(l.wraps(box), [&] {
      Value *inside = l.boolean(true);
      for (std::int64_t axis = 0; axis < std::ssize(coordinates); ++axis)
        inside = l.andAlso(inside, [&] { return l.within(box, axis, coordinates[axis]); });
      return inside;
    });
    return l.ifElse(exists, [&] { return l.cell(box, coordinates, true); }, [&] { return in[0]; });
  }

  Value *requireAlike() {
    const Topology &topology = *in[0]->type->topology;
    auto requireEqual = [&](const Complaint &complaint, const Values &both) {
      l.require(l.test(Opcode::Equal, both[0], both[1]), complaint, both);
    };
    if (topology.hasFixedShape())
      for (Value *operand : in)
        l.requireFull(operand);
    if (topology.kind != Topology::Kind::Lattice)
      requireEqual(SizesDiffer, {l.size(in[0]), l.size(in[1])});
    else
      for (std::int64_t axis = 0; axis < topology.rank; ++axis)
        requireEqual(ExtentsDiffer, {l.extent(in[0], axis), l.extent(in[1], axis)});
    return l.unit();
  }

  Value *extreme(bool isLeast) {
    l.requireOrder(result, "compare");
    Value *all = nonEmpty(isLeast ? EmptyMinimum : EmptyMaximum);
    if (isLeast && all->type->isSetOrBag())
      return l.first(all);
    // A counted bag may have far too many copies to visit.
    if (all->type->isCollection(Topology::Kind::Bag))
      all = l.add(Opcode::Convert, l.types.collection(Topology::set(), result), {all});
    return l.fold(startOfExtreme(all, isLeast), {all}, [&](Value *best, Value *x) {
      const Values ranks{rank(isLeast ? x : best), rank(isLeast ? best : x)};
      return l.ifElse(
          l.test(Opcode::Less, ranks[0], ranks[1]), [&] { return x; }, [&] { return best; });
    });
  }

  /// The other end of the order, where it has one: reading an element would keep the collection
  /// from being fused away.
  Value *startOfExtreme(Value *collection, bool isLeast) {
    using Real = std::numeric_limits<double>;
    if (result == l.types.integer)
      return l.integer(isLeast ? INT64_MAX : INT64_MIN);
    if (result == l.types.real)
      return l.module.constant(isLeast ? Real::quiet_NaN() : -Real::infinity());
    return result == l.types.boolean ? l.boolean(isLeast) : l.first(collection);
  }

  Value *divide(Opcode opcode) {
    if (result == l.types.integer)
      l.require(l.negation(l.test(Opcode::Equal, in[1], l.integer(0))), DivisionByZero);
    return l.add(opcode, result, in);
  }

  Value *truncate() {
    Value *fits = l.andAlso(l.test(Opcode::LessOrEqual, l.module.constant(-0x1p63), in[0]),
                            [&] { return l.test(Opcode::Less, in[0], l.module.constant(0x1p63)); });
    l.require(fits, DoesNotFit, in);
    return l.add(Opcode::Truncate, result, in);
  }

  Value *rank(Value *value) {
    return value->type == l.types.real ? l.add(Opcode::Rank, l.types.integer, {value}) : value;
  }

  Value *compare(Opcode opcode, Value *left, Value *right) {
    l.requireOrder(left->type, "compare");
    return l.add(opcode, result, {left, right});
  }

  Value *extend(Opcode opcode, Value *added) {
    l.requireOrderedContent(result);
    if (result->topology->hasFixedShape()) {
      Value *positions = l.add(Opcode::Positions, l.types.integer, {in[1]});
      Value *vacated = l.compute(Opcode::Subtract, {positions, l.size(in[1])});
      l.require(l.test(Opcode::LessOrEqual, added, vacated), NoRoom, {added, vacated});
    }
    return l.add(opcode, result, in);
  }

  Value *nonEmpty(const Complaint &complaint) {
    l.require(l.negation(l.isEmpty(in[0])), complaint);
    return in[0];
  }

  Value *notNegative(Value *count, const Complaint &complaint) {
    l.require(l.test(Opcode::LessOrEqual, l.integer(0), count), complaint, {count});
    return count;
  }

  Value *inRange(Value *index, Value *size) {
    Value *inside = l.andAlso(l.test(Opcode::LessOrEqual, l.integer(0), index),
                              [&] { return l.test(Opcode::Less, index, size); });
    l.require(inside, IndexOutOfRange, {index, size});
    return index;
  }

  Value *range() {
    Value *count = l.ifElse(
        l.test(Opcode::Less, in[1], in[0]), [&] { return l.integer(0); },
        [&] {
          Value *span = l.compute(Opcode::Subtract, {in[1], in[0]});
          Value *length = l.compute(Opcode::Add, {span, l.integer(1)});
          l.require(l.test(Opcode::Less, l.integer(0), length), RangeTooLong, in);
          return length;
        });
    Op *op = l.add(Opcode::Generate, result, {count});
    Value *index = l.addParameter(*op, l.types.integer);
    op->regions.push_back(l.region([&] { return l.compute(Opcode::Add, {in[0], index}); }));
    return op;
  }

  /// The arguments are the extents, then the function from indices to an element.
  Value *generate() {
    Values extents;
    for (Value *extent : llvm::drop_end(in))
      extents.push_back(notNegative(extent, NegativeSize));
    Op *op = l.add(Opcode::Generate, result, extents);
    op->regions.push_back(l.region([&] {
      Value *element = in.back();
      while (op->parameters.size() < extents.size())
        element = l.apply(element, l.addParameter(*op, l.types.integer));
      return element;
    }));
    return op;
  }

  /// `member` or `occurrences`, by the type of the result.
  Value *search() {
    l.requireOrder(in[0]->type, "compare");
    bool isMember = result == l.types.boolean;
    if (in[1]->type->isSetOrBag()) {
      Value *count = l.add(Opcode::Occurrences, l.types.integer, in);
      return isMember ? l.test(Opcode::Less, l.integer(0), count) : count;
    }
    if (isMember)
      return l.fold(
          l.boolean(false), {in[1]}, [&](Value *, Value *x) { return l.same(x, in[0]); }, true);
    return l.fold(l.integer(0), {in[1]}, [&](Value *total, Value *x) {
      Value *found =
          l.ifElse(l.same(x, in[0]), [&] { return l.integer(1); }, [&] { return l.integer(0); });
      return l.compute(Opcode::Add, {total, found});
    });
  }

  /// Each of `functions` is applied to the current value, in a region of its own.
  Value *repeat(Opcode opcode, const Values &operands, const Values &functions) {
    Op *op = l.add(opcode, result, operands);
    Value *current = l.addParameter(*op, result);
    for (Value *function : functions)
      op->regions.push_back(l.region([&] { return l.apply(function, current); }));
    return op;
  }

  Lowering &l;
  const Values &in;
  const Type *result;
};

} // namespace

Callee Lowering::calleeForBuiltin(const Binding &builtin) {
  std::size_t arity = 0;
  for (const mgs::Type *type = &typed.typeOf(builtin); type->is(mgs::Type::Kind::Function);
       type = type->arguments[1])
    ++arity;
  return {arity, [this, &builtin, place = location](const Values &arguments, const Type *result) {
            llvm::SaveAndRestore atUse(location, place);
            Builtin application(*this, arguments, result);
            if (const auto *primitive = builtin.as<Primitive>())
              return application.lower(*primitive);
            return application.lower(*builtin.as<LatticeFunction>());
          }};
}

} // namespace mgs::ir
