// Short sequences, which are never built, and folds.
#include "ir/Walk.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/analysis/Sharing.h"
#include "ir/kernel/Lowering.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir::kernel {
namespace {

constexpr std::size_t maxSlots = 512;
/// The most operations that the copies of a fold's body may have.
constexpr std::size_t maxUnrolled = 1200;
/// A loop that sums ints is taken to be no longer than this, which keeps the sums in narrow lanes.
constexpr std::int64_t maxSummedTurns = std::int64_t{1} << 15;

bool mayUnroll(const Op &op, std::uint64_t times) {
  return times <= maxSlots && times * (sizeOf(op.regions.back()) + 1) <= maxUnrolled;
}

} // namespace

Id Lowering::sizeOf(const List &list) {
  Id size = integer(0);
  for (const Slot &slot : list)
    size = compute(Opcode::Add, size, count(slot.isPresent));
  return size;
}

Ids Lowering::elementOf(const List &list, Id index, const Type *type) {
  if (list.empty())
    return zerosOf(type);
  Ids found = list.back().fields;
  if (llvm::all_of(list, [&](const Slot &slot) { return equals(slot.isPresent, 1); })) {
    for (auto [field, value] : llvm::enumerate(found)) {
      const std::size_t which = field;
      value =
          lookup(index, 0,
                 Ids(llvm::map_range(list, [&](const Slot &slot) { return slot.fields[which]; })));
    }
    return found;
  }
  Id before = integer(0);
  for (const Slot &slot : llvm::drop_end(list)) {
    found = blend(both(slot.isPresent, compute(Opcode::Equal, before, index)), slot.fields, found);
    before = compute(Opcode::Add, before, count(slot.isPresent));
  }
  return found;
}

void Lowering::merge(List &list, const List &other, Id otherIsChosen) {
  for (std::size_t index = 0; index < std::max(list.size(), other.size()); ++index) {
    if (index == list.size())
      list.push_back({boolean(false), other[index].fields});
    Slot &slot = list[index];
    const bool hasOther = index < other.size();
    slot.isPresent =
        select(otherIsChosen, hasOther ? other[index].isPresent : boolean(false), slot.isPresent);
    if (hasOther)
      slot.fields = blend(otherIsChosen, other[index].fields, slot.fields);
  }
}

Symbol Lowering::blend(Id condition, const Symbol &whenTrue, const Symbol &whenFalse,
                       const Op &op) {
  Symbol blended{std::nullopt};
  if (whenTrue.fields && whenFalse.fields)
    blended.fields = blend(condition, *whenTrue.fields, *whenFalse.fields);
  if (whenTrue.list && whenFalse.list)
    merge(blended.list.emplace(*whenFalse.list), *whenTrue.list, condition);
  if (!blended.fields && !blended.list)
    giveUp(op, "makes a sequence that has to be built");
  return blended;
}

List Lowering::emittedBy(const Block &replacement) {
  List emitted;
  llvm::SaveAndRestore inRule(sink, &emitted);
  lower(replacement);
  return emitted;
}

Symbol Lowering::literal(const Op &op) {
  Symbol symbol{std::nullopt};
  if (isConstantData(&op))
    symbol.fields = {add({.kind = Kind::Data, .sort = Sort::Pointer, .value = &op}),
                     integer(std::ssize(op.operands))};
  if (op.type->isSeq() && op.operands.size() <= maxSlots) {
    symbol.list.emplace();
    for (const Value *element : op.operands)
      symbol.list->push_back({boolean(true), fieldsOf(element)});
  }
  return symbol;
}

std::optional<Symbol> Lowering::onLists(const Op &op) {
  auto listOf = [&](std::size_t operand) { return symbolOf(op.operands[operand]).list; };
  auto asList = [](List list) { return Symbol{std::nullopt, std::move(list)}; };
  std::optional<List> list;
  switch (op.opcode) {
    using enum Opcode;
  case Elements: return literal(op);
  case Fold:
  case FoldRange: return fold(op);
  case Emit:
    if (!sink)
      giveUp(op, "is in a loop");
    sink->push_back({boolean(true), fieldsOf(op.operands[0])});
    return Symbol();
  case Size: return Symbol{Ids{(list = listOf(0)) ? sizeOf(*list) : fieldsOf(op.operands[0])[1]}};
  case First:
  case At:
    if (!(list = listOf(0)))
      return std::nullopt;
    return Symbol{elementOf(*list, op.is(At) ? scalarOf(op.operands[1]) : integer(0), op.type)};
  case Cons:
    if (!(list = listOf(1)))
      return std::nullopt;
    list->insert(list->begin(), {boolean(true), fieldsOf(op.operands[0])});
    return asList(*list);
  case Append:
    if (!(list = listOf(0)) || !listOf(1))
      return std::nullopt;
    llvm::append_range(*list, List(*listOf(1)));
    return asList(*list);
  case Drop: {
    if (!(list = listOf(0)))
      return std::nullopt;
    Id before = integer(0);
    for (Slot &slot : *list) {
      const Id isLeft = compute(LessOrEqual, scalarOf(op.operands[1]), before);
      before = compute(Add, before, count(slot.isPresent));
      slot.isPresent = both(slot.isPresent, isLeft);
    }
    return asList(*list);
  }
  case Generate: {
    const Id length = scalarOf(op.operands[0]);
    const std::int64_t most = std::max<std::int64_t>(kernel[length].range.greatest, 0);
    if (!op.type->isSeq() || !mayUnroll(op, most))
      return std::nullopt;
    list.emplace();
    for (std::int64_t index = 0; index < most; ++index) {
      const Id isPresent = compute(Less, integer(index), length);
      bind(op.parameters[0], {Ids{integer(index)}});
      under(isPresent, [&] {
        if (lower(op.regions.front()))
          list->push_back({isPresent, fieldsOf(op.regions.front().result)});
      });
    }
    return asList(*list);
  }
  case Trans: {
    if (!(list = listOf(0)) || !isElementwise(op) || uses(replacementOf(op), op.parameters.front()))
      return std::nullopt;
    List mapped;
    for (const Slot &slot : *list) {
      bind(ir::elementOf(op), {slot.fields});
      under(slot.isPresent, [&] {
        for (const Slot &given : emittedBy(replacementOf(op)))
          mapped.push_back({both(slot.isPresent, given.isPresent), given.fields});
      });
    }
    return asList(mapped);
  }
  default: return std::nullopt;
  }
}

Symbol Lowering::foldStep(const Op &op, const Symbol &total, const Ids &element) {
  bind(op.parameters[0], total);
  bind(op.parameters[1], {element});
  if (!op.is(Mode::StopsAtTrue))
    return lower(op.regions.front()).value_or(total);
  const Id found = total.fields->front();
  Id now = boolean(false);
  bind(op.parameters[0], {Ids{now}});
  under(negation(found), [&] {
    if (std::optional<Symbol> result = lower(op.regions.front()))
      now = result->fields->front();
  });
  return {Ids{either(found, now)}};
}

Symbol Lowering::foldInLoop(const Op &op, Id count, llvm::function_ref<Ids(Id)> element) {
  const Ids initial = fieldsOf(op.operands[0]);
  const bool sumsInts = llvm::any_of(initial, [&](Id id) { return kernel[id].sort == Sort::Int; });
  if (sumsInts && isSetup(count) && !kernel.constant(count)) {
    require(compute(Opcode::LessOrEqual, count, integer(maxSummedTurns)));
    count = clamp(count, {0, maxSummedTurns});
  }
  llvm::SaveAndRestore<List *> inLoop(sink, nullptr);
  return {loop(active(), count, initial, [&](Id turn, const Ids &carried) {
    const Symbol next = foldStep(op, {carried}, element(turn));
    if (!next.fields)
      giveUp(op, "makes a sequence that has to be built");
    return *next.fields;
  })};
}

Symbol Lowering::fold(const Op &op) {
  const Value *source = op.operands[1];
  const Symbol over = symbolOf(source);
  std::optional<List> list = over.list;
  if (op.is(Opcode::FoldRange)) {
    const Id turns = over.fields->front();
    const std::int64_t most = std::max<std::int64_t>(kernel[turns].range.greatest, 0);
    if (mayUnroll(op, most)) {
      list.emplace();
      for (std::int64_t turn = 0; turn < most; ++turn)
        list->push_back({compute(Opcode::Less, integer(turn), turns), {integer(turn)}});
    }
  }

  if (list && (!over.fields || mayUnroll(op, list->size()))) {
    Symbol total = symbolOf(op.operands[0]);
    for (const Slot &slot : *list) {
      const std::size_t emitted = sink ? sink->size() : 0;
      Symbol next;
      under(slot.isPresent, [&] { next = foldStep(op, total, slot.fields); });
      total = blend(slot.isPresent, next, total, op);
      for (std::size_t index = emitted; sink && index < sink->size(); ++index)
        (*sink)[index].isPresent = both(slot.isPresent, (*sink)[index].isPresent);
    }
    return total;
  }

  // A loop runs on vectors if it takes the same turns in every lane, and has something that varies.
  auto varies = [&](const Value *value) {
    const Symbol symbol = symbolOf(value);
    return !symbol.fields || llvm::any_of(*symbol.fields, [&](Id id) { return !isSetup(id); });
  };
  const Id turns = over.fields->back();
  if (kernel.rank == 0 || kernel[turns].isVarying || source->type->isSetOrBag() ||
      llvm::none_of(inputsOf(op), varies))
    return laneByLane(op);
  return foldInLoop(op, turns, [&](Id turn) {
    return op.is(Opcode::FoldRange) ? Ids{turn} : gather(source, turn);
  });
}

} // namespace mgs::ir::kernel
