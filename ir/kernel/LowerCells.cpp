// Positions, neighbours, and reading collections.
//
// A coordinate that is the swept one plus something that is the same in every lane, perhaps modulo
// the extent, is an offset, and reading there is a plain load. So `cell g ((r + i + n) mod n) c`
// costs what `north x self` does. Any other read is a gather.
#include "ir/analysis/Windows.h"
#include "ir/kernel/Lowering.h"

namespace mgs::ir::kernel {
namespace {

/// The runtime gives no kernel a longer axis, so that sums of coordinates fit 32 bits.
std::int64_t maxExtent(unsigned rank) { return std::int64_t{1} << (rank == 1 ? 30 : 28); }

/// A table whose index has at most this many values is read before the sweep.
constexpr std::uint64_t maxPreloaded = 64;

/// Whether a value may be taken from a slot of a variant, which holds something else under another
/// constructor.
bool dependsOnConstructor(const Value *value) {
  const Op *op = value->asOp();
  if (!op || op->is(Opcode::Load))
    return false;
  const bool isPart = op->is(Opcode::Project) || op->is(Opcode::Copy) ||
                      (op->is(Opcode::Payload) && op->operands[0]->type->payloads.size() == 1);
  return isPart ? dependsOnConstructor(op->operands[0])
                : op->is(Opcode::Payload) || op->isControl() || op->is(Opcode::Tuple) ||
                      op->is(Opcode::Construct);
}

Offset operator+(Offset a, const Offset &b) {
  std::ranges::transform(a, b, a.begin(), std::plus());
  return a;
}

} // namespace

Id Lowering::extent(std::size_t axis) {
  return add({.kind = Kind::Extent,
              .sort = Sort::Int,
              .number = static_cast<std::int64_t>(axis),
              .range = {1, maxExtent(kernel.rank)}});
}

Id Lowering::coordinate(std::size_t axis, std::int64_t offset) {
  if (kernel.rank == 0)
    return indexAt({offset});
  if (offset != 0)
    kernel.wraps = assumptions.wraps;
  return add({.kind = Kind::Coordinate,
              .sort = Sort::Int,
              .operands = {integer(offset)},
              .number = static_cast<std::int64_t>(axis),
              .scope = Scope::Body,
              .isVarying = axis + 1 == kernel.rank,
              .range = {0, maxExtent(kernel.rank) - 1}});
}

Id Lowering::indexAt(const Offset &offset) {
  if (llvm::all_of(offset, std::logical_not()))
    return add({.kind = Kind::Position,
                .sort = Sort::Int,
                .scope = Scope::Body,
                .isVarying = true,
                .range = {0, INT64_MAX}});
  Id index = integer(0);
  for (auto [axis, distance] : llvm::enumerate(offset))
    index = compute(Opcode::Add, compute(Opcode::Multiply, index, extent(axis)),
                    coordinate(axis, distance));
  return index;
}

void Lowering::bindPosition(const Value *position, const Offset &offset) {
  positions[position] = offset;
  Ids fields{indexAt(offset)};
  for (std::size_t axis = 0; axis < position->type->topology->rank; ++axis)
    fields.append({coordinate(axis, offset[axis]), boolean(false)});
  bind(position, {fields});
}

Id Lowering::reach(std::size_t axis, Id offset) {
  if (Range{-maxExtent(1), maxExtent(1)}.contains(kernel[offset].range) && kernel.constant(offset))
    return offset;
  return add({.kind = Kind::Reach,
              .sort = Sort::Int,
              .operands = {select(mask.setup, offset, integer(0))},
              .number = static_cast<std::int64_t>(axis),
              .scope = Scope::Body});
}

Id Lowering::inside(std::size_t axis, Id offset) {
  if (equals(offset, 0) || kernel.rank == 0)
    return boolean(true);
  return add({.kind = Kind::Inside,
              .sort = Sort::Bool,
              .operands = {reach(axis, offset)},
              .number = static_cast<std::int64_t>(axis),
              .scope = Scope::Body,
              .isVarying = axis + 1 == kernel.rank});
}

Id Lowering::exists(const Offset &offset) {
  Id all = boolean(true);
  for (auto [axis, distance] : llvm::enumerate(offset))
    if (distance != 0 && !*(kernel.wraps = assumptions.wraps))
      all = both(all, inside(axis, integer(distance)));
  return all;
}

Ids Lowering::load(std::size_t source, const Ids &offsets, bool wraps) {
  const Value *collection = kernel.rank == 0 ? self : kernel.sources[source].value;
  Node node{.kind = Kind::Load, .sort = {}, .scope = Scope::Body, .isVarying = true};
  for (auto [axis, offset] : llvm::enumerate(offsets))
    node.operands.push_back(reach(axis, offset));
  if (kernel.rank == 0)
    return forEachField(collection->type->content(), node);

  Ids fields;
  for (auto [index, field] : llvm::enumerate(fieldTable.of(collection->type->content()))) {
    const std::size_t which = index;
    auto input = llvm::find_if(kernel.inputs, [&](const Input &known) {
      return known.source == source && known.field == which;
    });
    if (input == kernel.inputs.end()) {
      const bool isAssumed = field.kind == Field::Kind::Int && assumptions.rangeOfInput;
      const Range range = isAssumed ? assumptions.rangeOfInput(collection, which) : rangeOf(field);
      // Folding may rely on an assumption and leave no trace of the load.
      input =
          kernel.inputs.insert(input, {source, which, range, false, isAssumed && !range.isFull()});
    }
    input->wraps |= wraps && !kernel.isCentral(node);
    node.sort = sortOf(field);
    node.range = input->range;
    node.number = input - kernel.inputs.begin();
    fields.push_back(add(node));
  }
  return fields;
}

Ids Lowering::cellAt(const Offset &offset) {
  if (llvm::any_of(offset, std::identity()))
    kernel.wraps = assumptions.wraps;
  return load(0, Ids(llvm::map_range(offset, [&](std::int64_t d) { return integer(d); })),
              assumptions.wraps);
}

List Lowering::neighborhood(const Offset &centre, llvm::ArrayRef<Offset> offsets) {
  List list;
  for (const Offset &offset : offsets)
    list.push_back({exists(centre + offset), cellAt(centre + offset)});
  return list;
}

std::optional<Symbol> Lowering::onPosition(const Op &op) {
  auto found = positions.find(op.operands[1]);
  if (found == positions.end())
    giveUp(op, "asks about a position that has no lanes");
  const Offset here = found->second;
  const Topology &topology = *op.operands[0]->type->topology;
  if (op.is(Opcode::Index) || (op.is(Opcode::Coordinate) && topology.rank == 0))
    return Symbol{Ids{indexAt(here)}};
  if (topology.rank == 0)
    throw Obstacle{"the neighbours are not at fixed offsets"};

  switch (op.opcode) {
    using enum Opcode;
  case Coordinate: return Symbol{Ids{coordinate(op.index, here[op.index])}};
  case HasNeighbor: return Symbol{Ids{exists(here + *op.offset)}};
  case Neighbor: return Symbol{cellAt(here + *op.offset)};
  case Neighbors: {
    std::vector<Offset> offsets;
    for (unsigned direction : op.is(Mode::Moore) ? topology.moore : topology.neighbors)
      offsets.push_back(topology.directions[direction].offset);
    return Symbol{std::nullopt, neighborhood(here, offsets)};
  }
  case Around:
    if (std::optional<std::vector<Offset>> offsets = fewOffsetsOf(op); offsets && kernel.rank > 0)
      return Symbol{std::nullopt, neighborhood(here, *offsets)};
    return std::nullopt;
  default: return std::nullopt;
  }
}

std::optional<std::size_t> Lowering::sourceOf(const Value *collection) {
  const Type &type = *collection->type;
  if (kernel.rank == 0 || type.topology->rank != kernel.rank || type.content()->holdsReferences() ||
      !symbolOf(collection).fields)
    return std::nullopt;
  Ids view = fieldsOf(collection);
  if (!isSetup(view[0]) || !isSetup(view[1]))
    return std::nullopt;
  if (dependsOnConstructor(collection))
    view[0] = select(mask.setup, view[0], constant(Sort::Pointer, 0));
  for (auto [index, source] : llvm::enumerate(kernel.sources))
    if (source.value && source.value->type == &type && source.collection == view[0] &&
        source.size == view[1])
      return index;
  kernel.sources.push_back({collection, view[0], view[1]});
  return kernel.sources.size() - 1;
}

void Lowering::collect(Id value, bool isAdded, Terms &terms) const {
  constexpr std::size_t maxTerms = 12;
  const Node &node = kernel[value];
  const bool isSum = node.computes(Opcode::Add) || node.computes(Opcode::Subtract);
  if (isSum && terms.varying.size() + terms.added.size() + terms.subtracted.size() < maxTerms) {
    collect(node.operands[0], isAdded, terms);
    collect(node.operands[1], isAdded == node.computes(Opcode::Add), terms);
    return;
  }
  (!isAdded                   ? terms.subtracted
   : dependsOnPosition(value) ? terms.varying
                              : terms.added)
      .push_back(value);
}

bool Lowering::dependsOnPosition(Id value) const {
  const Node &node = kernel[value];
  if (node.scope == Scope::Setup || node.is(Kind::Turn))
    return false;
  if (auto found = positional.find(value); found != positional.end())
    return found->second;
  const bool isMasked = node.hasMask();
  const bool depends = node.isVarying || node.is(Kind::Coordinate) || node.is(Kind::Inside) ||
                       llvm::any_of(llvm::drop_begin(node.operands, isMasked ? 1 : 0),
                                    [&](Id operand) { return dependsOnPosition(operand); });
  return positional[value] = depends;
}

Id Lowering::sumOf(const Terms &terms) {
  Id sum = integer(0);
  for (Id term : terms.added)
    sum = compute(Opcode::Add, sum, term);
  for (Id term : terms.subtracted)
    sum = compute(Opcode::Subtract, sum, term);
  return sum;
}

std::optional<Lowering::Shift> Lowering::anyShiftOf(Id value, std::size_t axis) {
  const Node node = kernel[value];
  const bool isRemainder = node.computes(Opcode::Modulo) && isSetup(node.operands[1]);
  Terms terms;
  collect(isRemainder ? node.operands[0] : value, true, terms);
  auto isPositional = [&](Id term) { return dependsOnPosition(term); };
  if (terms.varying.size() != 1 || llvm::any_of(terms.subtracted, isPositional))
    return std::nullopt;
  const Id base = terms.varying.front();
  if (!isRemainder)
    return base == coordinate(axis, 0) ? std::optional(Shift{axis, sumOf(terms)}) : std::nullopt;

  const Id modulus = node.operands[1];
  if (base != coordinate(axis, 0)) {
    // `(x mod n + n) mod n` wraps whatever the sign of `x`.
    std::optional<Shift> inner = terms.added == Ids{modulus} && terms.subtracted.empty()
                                     ? anyShiftOf(base, axis)
                                     : std::nullopt;
    if (!inner || inner->modulus != modulus)
      return std::nullopt;
    inner->isSignless = true;
    return inner;
  }
  const Id slack = sumOf(terms);
  llvm::erase(terms.added, modulus);
  Id offset = sumOf(terms);
  if (auto period = kernel.constant(modulus); period > 0 && kernel.constant(offset)) {
    const std::int64_t rest = kernel[offset].number % *period;
    offset = integer(rest > *period / 2 ? rest - *period : rest);
  }
  return Shift{axis, offset, modulus, slack};
}

std::optional<Lowering::Shift> Lowering::shiftOf(Id value, std::size_t axis) {
  const std::optional<Shift> shift = anyShiftOf(value, axis);
  // A remainder that is negative at the edge is the program's to deal with.
  const bool isNegative =
      shift && shift->slack && !shift->isSignless && kernel[*shift->slack].range.greatest < 0;
  return isNegative ? std::nullopt : shift;
}

Id Lowering::offsetOf(const Shift &shift) {
  if (shift.modulus)
    require(compute(Opcode::Equal, *shift.modulus, extent(shift.axis)));
  if (shift.slack) {
    const Range harmless{shift.isSignless ? INT64_MIN / 2 : 0, INT64_MAX / 2};
    check(either(negation(mask.setup),
                 compute(Opcode::Equal, clamp(*shift.slack, harmless), *shift.slack)));
  }
  return shift.offset;
}

/// A sum of coordinates and of a counter, as on a chessboard, is taken to be small and not
/// negative.
Id Lowering::remainder(Id dividend, Id divisor) {
  Terms terms;
  collect(dividend, true, terms);
  auto isCoordinate = [&](Id term) { return kernel[term].is(Kind::Coordinate); };
  auto isFixed = [&](Id term) { return isSetup(term); };
  constexpr std::int64_t shortPeriod = 16;
  if (kernel[dividend].range.least < 0 && kernel[divisor].range.greatest <= shortPeriod &&
      !terms.varying.empty() && llvm::all_of(terms.varying, isCoordinate) &&
      llvm::all_of(terms.added, isFixed) && terms.subtracted.empty() &&
      !kernel.constant(sumOf(terms))) {
    const Id counter = sumOf(terms);
    dividend = clamp(counter, {0, maxExtent(2)});
    require(compute(Opcode::Equal, dividend, counter));
    for (Id term : terms.varying)
      dividend = compute(Opcode::Add, term, dividend);
  }
  return compute(Opcode::Modulo, dividend, divisor);
}

Ids Lowering::gather(const Value *collection, Id index) {
  const Ids view = fieldsOf(collection);
  const Type *content = collection->type->content();
  const Id start = add({.kind = Kind::Elements,
                        .sort = Sort::Pointer,
                        .operands = {maskFor(view), view[0], view[1]},
                        .value = collection});
  auto read = [&](Id where, Id at) {
    return forEachField(
        content,
        {.kind = Kind::Gather, .sort = {}, .operands = {where, start, at}, .value = collection});
  };
  const Range range = kernel[index].range.narrowedTo({0, INT64_MAX});
  if (kernel.rank == 0 || !isSetup(start) || !kernel[index].isVarying || range.least < 0 ||
      !range.hasAtMost(maxPreloaded) || content->holdsReferences())
    return read(maskFor({start, index}), index);

  List entries;
  for (std::int64_t at = range.least; at <= range.greatest; ++at)
    entries.push_back(
        {boolean(true),
         read(both(mask.setup, compute(Opcode::Less, integer(at), view[1])), integer(at))});
  return elementOf(entries, compute(Opcode::Subtract, index, integer(range.least)), content);
}

bool Lowering::isSelf(const Value *box) {
  const std::optional<Ids> view = symbolOf(box).fields;
  return kernel.rank > 0 && self && box->type == self->type && view == fieldsOf(self);
}

Id Lowering::extentOf(const Value *box, std::size_t axis) {
  if (isSelf(box))
    return extent(axis);
  const Ids view = fieldsOf(box);
  if (box->type->isSeq())
    return view[1];
  return add({.kind = Kind::Shape,
              .sort = Sort::Int,
              .operands = {maskFor(view), view[0]},
              .number = static_cast<std::int64_t>(axis),
              .range = {0, INT64_MAX}});
}

Ids Lowering::gatherCell(const Op &op) {
  Id index = integer(0);
  for (auto [axis, operand] : llvm::enumerate(llvm::drop_begin(op.operands))) {
    const Id size = extentOf(op.operands[0], axis);
    Id place = scalarOf(operand);
    if (op.is(Mode::Wrapping)) {
      place = compute(Opcode::Modulo, place, size);
      place = compute(Opcode::Add, place,
                      select(compute(Opcode::Less, place, integer(0)), size, integer(0)));
    }
    index = compute(Opcode::Add, compute(Opcode::Multiply, index, size), place);
  }
  return gather(op.operands[0], index);
}

std::optional<Symbol> Lowering::onCells(const Op &op) {
  if (op.is(Family::Position))
    return onPosition(op);
  if (!op.is(Family::Collection) || op.operands.empty() ||
      !op.operands[0]->type->is(Type::Kind::Collection))
    return std::nullopt;
  const Value *box = op.operands[0];
  const bool isOwn = isSelf(box);
  const bool hasSameRank = box->type->topology->rank == kernel.rank;
  auto one = [](Id id) { return Symbol{Ids{id}}; };

  switch (op.opcode) {
    using enum Opcode;
  case Extent: return one(extentOf(box, op.index));
  case Positions: return isOwn ? std::optional(one(fieldsOf(box)[1])) : std::nullopt;
  case Wraps:
    if (!isOwn)
      return std::nullopt;
    kernel.wraps = assumptions.wraps;
    return one(boolean(assumptions.wraps));
  case Within: {
    const Id place = scalarOf(op.operands[1]);
    if (std::optional<Shift> shift = hasSameRank ? shiftOf(place, op.index) : std::nullopt;
        shift && sourceOf(box)) {
      const Id offset = offsetOf(*shift);
      return one(shift->modulus ? boolean(true) : inside(op.index, offset));
    }
    return one(both(compute(LessOrEqual, integer(0), place),
                    compute(Less, place, extentOf(box, op.index))));
  }
  case Cell: {
    std::vector<Shift> shifts;
    for (auto [axis, operand] : llvm::enumerate(llvm::drop_begin(op.operands)))
      if (auto shift = hasSameRank ? shiftOf(scalarOf(operand), axis) : std::nullopt)
        shifts.push_back(*shift);
    const std::optional<std::size_t> source =
        kernel.rank > 0 && shifts.size() == kernel.rank ? sourceOf(box) : std::nullopt;
    if (!source)
      return Symbol{gatherCell(op)};
    const bool wraps = (op.is(Mode::Wrapping) && (!isOwn || assumptions.wraps)) ||
                       llvm::any_of(shifts, [](const Shift &shift) { return shift.modulus; });
    return Symbol{load(
        *source, Ids(llvm::map_range(shifts, [&](const Shift &shift) { return offsetOf(shift); })),
        wraps)};
  }
  case First:
  case At: {
    if (box->type->isSetOrBag())
      return std::nullopt;
    const Id index = op.is(At) ? scalarOf(op.operands[1]) : integer(0);
    const bool isHere = kernel[index].is(Kind::Position);
    if (std::optional<std::size_t> source = isHere ? sourceOf(box) : std::nullopt)
      return Symbol{load(*source, Ids(kernel.rank, integer(0)), false)};
    if (std::optional<Shift> shift = isOwn && kernel.rank == 1 ? shiftOf(index, 0) : std::nullopt)
      return Symbol{load(0, {offsetOf(*shift)}, shift->modulus.has_value())};
    return Symbol{gather(box, index)};
  }
  default: return std::nullopt;
  }
}

} // namespace mgs::ir::kernel
