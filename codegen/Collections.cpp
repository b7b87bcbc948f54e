#include "codegen/Collections.h"

#include "codegen/Arrays.h"
#include "codegen/Data.h"
#include "codegen/kernel/Launch.h"
#include "codegen/loops/Tiles.h"

namespace mgs::codegen {
namespace {

using ir::Opcode;

Value *isSet(Code &code, const ir::Type *type) {
  return code.integer(type->isCollection(Topology::Kind::Set) ? 1 : 0);
}

class CollectionOp {
public:
  CollectionOp(Emitter &emitter, const ir::Op &op)
      : e(emitter), op(op), in(emitter.operandsOf(op)) {}

  Fields emit() {
    switch (op.opcode) {
      using enum Opcode;
    case Size: return {view(0).size};
    case Positions: return {e.read(shapeOf(e, view(0)), MGS_MEMBER(Shape, positions))};
    case Extent: return {extent(op.index)};
    case Within: return {e.CreateICmpULT(in.back(), extent(op.index))};
    case Wraps:
      return {typeOf(0)->isSeq() ? e.getFalse()
                                 : e.CreateAnd(isTorus(), e.CreateIsNotNull(extent(0)))};
    case IsTorus: return {isTorus()};
    case Cell: return cell();
    case Front: return {e.CreatePtrToInt(beginOf(e, in[0]), e.getInt64Ty())};
    case Rewind:
      e.write(in[0], MGS_MEMBER(Collection, begin), e.CreateIntToPtr(in[2], e.getPtrTy()));
      return {};
    case First: return first();
    case At: return elementAt(e, typeOf(0), view(0), in.back());
    case Drop: return drop().fields();
    case Occurrences:
      return {e.call(MGS_RUNTIME(mgs_occurrences), {spill(0), view(1).collection, view(1).size})};
    default: return make().fields();
    }
  }

private:
  View make() {
    switch (op.opcode) {
      using enum Opcode;
    case Elements: return literal();
    case Generate:
      return op.plan.kernels ? generateByKernels(e, op, [&] { return generate(); }) : generate();
    case Cons: return cons();
    case Append:
      if (op.type->isSetOrBag())
        return e.call(MGS_RUNTIME(mgs_merge), with({description(), isSet(e, op.type)}));
      return e.call(op.type->isSeq() ? MGS_RUNTIME(mgs_append_seq) : MGS_RUNTIME(mgs_refill),
                    with({description()}));
    case Convert: return convert();
    case Counts: return counts();
    case BagOfCounts: return bagOfCounts();
    case Wrap:
      return e.call(MGS_RUNTIME(mgs_wrap),
                    {in[0], in[1], description(), e.CreateZExt(in[2], e.getInt64Ty())});
    case FromRows:
      return e.call(MGS_RUNTIME(mgs_lattice_from_rows),
                    withPlace({description(), e.integer(op.type->topology->rank)}));
    case Graph: return e.call(MGS_RUNTIME(mgs_new_graph), withPlace({description()}));
    case Edges: return e.call(MGS_RUNTIME(mgs_edges), {shapeOf(e, view(0)), description()});
    default: llvm_unreachable("not an operation on collections");
    }
  }

  const ir::Type *typeOf(std::size_t operand) const { return op.operands[operand]->type; }
  View view(std::size_t operand) { return View(e.valueOf(op.operands[operand])); }
  Value *description() { return e.unit.describeElements(op.type->content()); }
  Value *spill(std::size_t operand) {
    return e.spill(e.layoutOf(typeOf(operand)), e.valueOf(op.operands[operand]));
  }

  /// The operands, then more arguments.
  Fields with(FieldsRef more) const {
    Fields all = in;
    llvm::append_range(all, more);
    return all;
  }

  Fields withPlace(FieldsRef more) {
    Fields all = with(more);
    all.insert(all.begin(), e.unit.place(op.location));
    return all;
  }

  Value *extent(std::uint64_t axis) {
    if (typeOf(0)->isSeq())
      return view(0).size;
    return e.read(e.offset(shapeOf(e, view(0)), 8 * axis), MGS_MEMBER(Shape, extents));
  }

  Value *isTorus() {
    return e.CreateIsNotNull(e.read(shapeOf(e, view(0)), MGS_MEMBER(Shape, wraps)));
  }

  Fields cell() {
    Value *index = e.integer(0);
    for (auto [axis, operand] : llvm::enumerate(llvm::drop_begin(op.operands))) {
      Value *length = extent(axis);
      Variable coordinate(e, e.scalarOf(operand));
      if (op.is(ir::Mode::Wrapping))
        e.whenRare(e.CreateICmpUGE(*coordinate, length), [&] {
          Value *remainder = e.CreateSRem(*coordinate, length);
          coordinate.set(
              e.CreateSelect(e.CreateIsNeg(remainder), e.add(remainder, length), remainder));
        });
      index = e.add(e.CreateNSWMul(index, length), *coordinate);
    }
    return elementAt(e, typeOf(0), view(0), index);
  }

  Fields first() {
    if (!typeOf(0)->isSetOrBag())
      return elementAt(e, typeOf(0), view(0), e.integer(0));
    return e.load(e.layoutOf(op.type), e.call(MGS_RUNTIME(mgs_first), in));
  }

  /// The array lets go of what is dropped, so that in `g :: others` the `g` can be unique.
  View drop() {
    View rest(in[0], e.subtract(in[1], in[2]));
    if (op.is(ir::Mode::TakesOver))
      e.when(e.isUnique(rest.collection), [&] {
        e.call(MGS_RUNTIME(mgs_unshare), {rest.collection, rest.size, description()});
      });
    return rest;
  }

  /// The runtime knows pairs only as they lie outside a box.
  View counts() {
    const ir::Type *pair = op.type->content();
    const Layout &open = e.unit.layouts.ofTuple(pair).layout;
    Value *countOffset = e.getInt64(open.fields.back().offset);
    if (!pair->isBoxed())
      return e.call(MGS_RUNTIME(mgs_counts), with({description(), countOffset}));
    View pairs =
        e.call(MGS_RUNTIME(mgs_counts), with({e.unit.describeElements(open), countOffset}));
    Appender boxes(e, pair, pairs.size, Appender::Capacity::Enough);
    e.forRange(pairs.size, [&](Value *index) {
      Fields items = Array{e, open, beginOf(e, pairs.collection)}.load(index);
      e.retain(open, items);
      boxes.append(makeTuple(e, pair, items));
    });
    e.release(pairs.collection);
    return boxes.finish();
  }

  View bagOfCounts() {
    const ir::Type *pair = typeOf(0)->content();
    const Layout &open = e.unit.layouts.ofTuple(pair).layout;
    auto bagOf = [&](View pairs) -> View {
      return e.call(MGS_RUNTIME(mgs_bag_of_counts),
                    {e.unit.place(op.location), pairs.collection, pairs.size, description(),
                     e.getInt64(open.fields.back().offset)});
    };
    if (!pair->isBoxed())
      return bagOf(view(0));
    Appender opened(e, open, e.unit.describeElements(open), view(0).size,
                    Appender::Capacity::Enough);
    forEachElement(e, typeOf(0), view(0), [&](FieldsRef box) {
      Fields items = e.unbox(open, box.front());
      e.retain(open, items);
      opened.append(items);
    });
    View pairs = opened.finish();
    View bag = bagOf(pairs);
    e.release(pairs.collection);
    return bag;
  }

  View literal() {
    Value *count = e.integer(std::ssize(op.operands));
    if (op.operands.empty())
      return {e.unit.runtimeSymbol(op.type->topology->hasFixedShape() ? "mgs_empty_shaped"
                                                                      : "mgs_empty"),
              count};
    std::vector<Fields> elements;
    for (const ir::Value *operand : op.operands)
      elements.push_back(e.valueOf(operand));
    if (llvm::all_of(in, llvm::IsaPred<llvm::Constant>))
      return {e.unit.staticSeq(op.type->content(), elements), count};
    Value *collection = e.call(MGS_RUNTIME(mgs_new_collection), {description(), count});
    Array array = elementsOfNew(e, op.type->content(), collection);
    for (auto [index, element] : llvm::enumerate(elements))
      array.store(e.getInt64(index), element);
    return {collection, count};
  }

  View generate() {
    Value *collection = nullptr;
    Value *count = in.front();
    if (op.type->isSeq()) {
      collection = e.call(MGS_RUNTIME(mgs_new_collection), {description(), count});
    } else {
      Layout extents(std::vector<Field>(in.size(), {e.getInt64Ty()}));
      collection = e.call(MGS_RUNTIME(mgs_new_lattice),
                          {description(), e.getInt64(in.size()), e.spill(extents, in)});
      count = e.read(shapeOf(e, {collection, nullptr}), MGS_MEMBER(Shape, positions));
    }
    if (op.plan.choicesOf<ir::SweepLoop>().threaded) {
      generateInParallel({collection, count});
    } else {
      Array array = elementsOfNew(e, op.type->content(), collection);
      e.when(e.CreateIsNotNull(count),
             [&] { generateAxis(e, array, in, 0, e.integer(0), e.integer(0), in[0]); });
    }
    return {collection, count};
  }

  void generateInParallel(View result) {
    TileFunctions functions(e, op, in);
    SweepRecord sweep{.isFlat = op.type->isSeq(), .cost = costOf(op.regions.front(), 1)};
    sweep.write = functions.define("generate", [&](Emitter &inner, const Tile &tile) {
      Array array{inner, inner.layoutOf(op.type->content()), tile.to};
      generateAxis(inner, array, tile.extras, 0, inner.integer(0), tile.begin, tile.end);
    });
    e.call(MGS_RUNTIME(mgs_sweep), {sweep.constant(e.unit), functions.environment,
                                    result.collection, result.size, result.collection});
  }

  /// `row` numbers the combinations of the indices on earlier axes.
  void generateAxis(Emitter &code, const Array &array, FieldsRef extents, std::size_t axis,
                    Value *row, Value *begin, Value *end) {
    code.forRange(begin, end, [&](Value *index) {
      code.bind(op.parameters[axis], index);
      Value *inner = code.add(code.CreateNSWMul(row, extents[axis]), index);
      if (axis + 1 == extents.size())
        array.store(inner, code.emit(op.regions.front()));
      else
        generateAxis(code, array, extents, axis + 1, inner, code.integer(0), extents[axis + 1]);
    });
  }

  View cons() {
    View rest = view(1);
    if (op.type->isSetOrBag())
      return e.call(MGS_RUNTIME(mgs_insert),
                    {spill(0), rest.collection, rest.size, description(), isSet(e, op.type)});

    // The quick path of `mgs_prepare_cons`: the array starts with the view and has room before it.
    Array old = elementsOf(e, op.type, rest);
    // Not `offset`, which promises to stay in the object: an empty collection ends sooner.
    Value *storage = e.element(rest.collection, e.integer(1), runtime::collectionHeaderBytes);
    Value *fits =
        e.CreateAnd({e.CreateICmpEQ(old.start, beginOf(e, rest.collection)),
                     e.CreateICmpUGE(old.start, e.element(storage, e.integer(1), old.layout.size)),
                     e.CreateIsNotNull(rest.size)});
    if (op.type->content()->holdsReferences())
      fits = e.CreateAnd(fits, e.isUnique(rest.collection));
    // A search will come back to this array many times, so it gets room for many levels at once.
    constexpr std::int64_t searchDepth = 32;
    Variable collection(e, rest.collection);
    e.whenRare(e.CreateNot(fits), [&] {
      collection.set(e.call(MGS_RUNTIME(mgs_prepare_cons),
                            {rest.collection, rest.size, description(),
                             e.integer(op.is(ir::Mode::Rewound) ? searchDepth : 1)}));
    });
    Value *slot = e.element(beginOf(e, *collection), e.integer(-1), old.layout.size);
    e.store(old.layout, e.valueOf(op.operands[0]), slot);
    e.write(*collection, MGS_MEMBER(Collection, begin), slot);
    return {*collection, e.add(rest.size, 1)};
  }

  View convert() {
    if (typeOf(0)->isSetOrBag() && op.type->isSetOrBag())
      return op.type->isCollection(Topology::Kind::Bag) ? view(0)
                                                        : e.call(MGS_RUNTIME(mgs_distinct), in);
    View sequence = typeOf(0)->isSeq() ? view(0) : e.call(MGS_RUNTIME(mgs_to_seq), in);
    return op.type->isSeq() ? sequence : emitSort(e, op.type, sequence);
  }

  Emitter &e;
  const ir::Op &op;
  Fields in;
};

} // namespace

Fields emitCollectionOp(Emitter &emitter, const ir::Op &op) {
  return CollectionOp(emitter, op).emit();
}

View emitSort(Code &code, const ir::Type *type, View sequence) {
  return code.call(MGS_RUNTIME(mgs_sort),
                   {sequence.collection, sequence.size, code.unit.describeElements(type->content()),
                    isSet(code, type)});
}

} // namespace mgs::codegen
