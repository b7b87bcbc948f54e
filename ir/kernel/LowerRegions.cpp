// Arithmetic, data and branches, and whatever has no vector form.
#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/analysis/Sharing.h"
#include "ir/kernel/Lowering.h"

#include <fmt/core.h>
#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir::kernel {
namespace {

/// With those that turn out to be dead, and the entries of tables.
constexpr std::size_t maxNodes = 12'000;

/// A draw below this takes one multiplication.
constexpr std::int64_t maxQuickBound = std::int64_t{1} << 32;

bool isScalar(const Type &type) {
  return type.is(Type::Kind::Int) || type.is(Type::Kind::Float) || type.is(Type::Kind::Bool);
}

} // namespace

void giveUp(const Op &op, std::string_view problem) {
  throw Obstacle{
      fmt::format("`{}` at {} {}", infoOf(op.opcode).name, briefly(op.location), problem)};
}

Lowering::Lowering(Kernel &kernel, const Value *self, const Assumptions &assumptions)
    : Builder(kernel), mask{boolean(true), boolean(true)}, self(self), assumptions(assumptions) {}

Ids Lowering::forEachField(const Type *type, Node like) {
  Ids ids;
  for (const Field &field : fieldTable.of(type)) {
    like.sort = sortOf(field);
    like.range = type->is(Type::Kind::Collection) ? Range{0, INT64_MAX} : rangeOf(field);
    like.number = std::ssize(ids);
    ids.push_back(add(like));
  }
  return ids;
}

Ids Lowering::zerosOf(const Type *type) {
  return Ids(llvm::map_range(fieldTable.of(type),
                             [&](const Field &field) { return constant(sortOf(field), 0); }));
}

Symbol Lowering::symbolOf(const Value *value) {
  if (const auto *number = value->constant<std::int64_t>())
    return {Ids{integer(*number)}};
  if (const auto *number = value->constant<double>())
    return {Ids{real(*number)}};
  if (const auto *flag = value->constant<bool>())
    return {Ids{boolean(*flag)}};
  auto found = symbols.find(value);
  if (found == symbols.end()) {
    // A table that was made outside the rule is still known.
    if (const Op *op = value->asOp(); op && isConstantData(value))
      return symbols[value] = lower(*op);
    const Kind kind = value->isConstant() ? Kind::Data : Kind::Argument;
    return {forEachField(value->type, {.kind = kind, .sort = {}, .value = value})};
  }
  Symbol symbol = found->second;
  if (symbol.fields)
    for (Id &field : *symbol.fields)
      if (auto bound = bounds.find(withoutNarrowing(field)); bound != bounds.end())
        field = narrow(field, bound->second);
  return symbol;
}

Ids Lowering::fieldsOf(const Value *value) {
  const Symbol symbol = symbolOf(value);
  if (symbol.fields)
    return *symbol.fields;
  if (const Op *op = value->asOp())
    giveUp(*op, "makes a sequence that has to be built");
  throw Obstacle{"a sequence has to be built"};
}

Ids Lowering::blend(Id condition, const Ids &whenTrue, const Ids &whenFalse) {
  Ids blended;
  for (auto [a, b] : llvm::zip_equal(whenTrue, whenFalse))
    blended.push_back(select(condition, a, b));
  return blended;
}

void Lowering::under(Id condition, llvm::function_ref<void()> body) {
  llvm::SaveAndRestore outerMask(mask);
  llvm::SaveAndRestore outerBounds(bounds);
  learn(condition, true);
  body();
}

void Lowering::learn(Id condition, bool holds) {
  const Node node = kernel[condition];
  if (node.computes(Opcode::Not)) {
    learn(node.operands[0], !holds);
    return;
  }
  if (node.computes(holds ? Opcode::BitAnd : Opcode::BitOr)) {
    for (Id part : node.operands)
      learn(part, holds);
    return;
  }
  Id &part = isSetup(condition) ? mask.setup : mask.rest;
  mask.facts.push_back(holds ? condition : negation(condition));
  part = both(part, mask.facts.back());

  auto isSmall = [&](Id id) {
    return kernel[id].sort == Sort::Int && kernel[id].range.laneBits() <= 32;
  };
  if (!node.is(Kind::Compute) || node.operands.size() != 2 || !llvm::all_of(node.operands, isSmall))
    return;
  auto bound = [&](Id id, Range range) {
    if (kernel[id].isVarying && !kernel[id].isSequential && kernel[id].range.hasAtMost(1 << 24)) {
      Range &known = bounds.try_emplace(withoutNarrowing(id), kernel[id].range).first->second;
      known = known.narrowedTo(range);
    }
  };
  const Id left = node.operands[holds ? 0 : 1];
  const Id right = node.operands[holds ? 1 : 0];
  const Range a = kernel[left].range;
  const Range b = kernel[right].range;
  if (node.opcode != Opcode::Equal) {
    const std::int64_t gap = (node.opcode == Opcode::Less) == holds ? 1 : 0;
    bound(left, {INT64_MIN, b.greatest - gap});
    bound(right, {a.least + gap, INT64_MAX});
  } else if (holds) {
    bound(left, b);
    bound(right, a);
  } else if (a.hasAtMost(1)) {
    bound(right,
          {b.least + (b.least == a.least ? 1 : 0), b.greatest - (b.greatest == a.least ? 1 : 0)});
  }
}

bool Lowering::isImplied(Id condition) const {
  const Node &node = kernel[condition];
  return llvm::is_contained(mask.facts, condition) ||
         (node.computes(Opcode::BitAnd) &&
          llvm::all_of(node.operands, [&](Id part) { return isImplied(part); }));
}

void Lowering::require(Id condition) {
  if (isImplied(condition))
    return;
  // What is the same everywhere is checked once, even if no lane should come to rely on it.
  const bool isCheckedOnce = isSetup(condition) && !kernel.constant(condition);
  check(either(negation(isCheckedOnce ? mask.setup : active()), condition));
  // Nothing that follows may run, not even before the sweep.
  if (equals(condition, 0))
    mask.setup = condition;
}

Id Lowering::maskFor(const Ids &operands) {
  return llvm::all_of(operands, [&](Id id) { return isSetup(id); }) ? mask.setup : active();
}

std::optional<Symbol> Lowering::lower(const Block &block) {
  if (alwaysFails(block)) {
    require(boolean(false));
    return std::nullopt;
  }
  for (const Op *op : block.ops) {
    if (kernel.nodes.size() > maxNodes)
      throw Obstacle{"the rule is too large"};
    bind(op, lower(*op));
  }
  if (block.result->definedBy(Opcode::Continue))
    return std::nullopt;
  return symbolOf(block.result);
}

Symbol Lowering::lower(const Op &op) {
  if (std::optional<Symbol> symbol = onLists(op))
    return *symbol;
  if (std::optional<Symbol> symbol = onCells(op))
    return *symbol;
  if (op.isBranch())
    return branch(op);
  if (op.is(Family::Arithmetic) || op.is(Family::Math) || op.is(Family::Comparison))
    if (isScalar(*op.operands.front()->type))
      return {arithmetic(op)};
  if (std::optional<Ids> fields = data(op))
    return {fields};

  switch (op.opcode) {
    using enum Opcode;
  case Copy: return symbolOf(op.operands[0]);
  case Load: return {forEachField(op.type, {.kind = Kind::Global, .sort = {}, .value = &op})};
  case Loop: return lowerLoop(op);
  case Continue: lowerContinue(op); return {};
  case Require: require(scalarOf(op.operands[0])); return {};
  case CheckLength:
    require(compute(Equal, scalarOf(op.operands[0]), scalarOf(op.operands[1])));
    return {};
  // Whatever a kernel sees is borrowed, or is a list that is never built.
  case Retain:
  case Release: return {};
  default: return laneByLane(op);
  }
}

Ids Lowering::arithmetic(const Op &op) {
  const Ids in(llvm::map_range(op.operands, [&](const Value *value) { return scalarOf(value); }));
  if (op.is(Family::Math))
    return {call(op.opcode, active(), in)};
  if (op.is(Opcode::Modulo))
    return {remainder(in[0], in[1])};
  if (op.is(Opcode::KeyedInt) && kernel[in[1]].range.greatest > maxQuickBound)
    require(compute(Opcode::LessOrEqual, in[1], integer(maxQuickBound)));
  return {compute(op.opcode, in)};
}

std::optional<Ids> Lowering::data(const Op &op) {
  const bool makes = op.is(Opcode::Tuple) || op.is(Opcode::Construct);
  if (!makes && op.operands.empty())
    return std::nullopt;
  const Type *whole = makes ? op.type : op.operands.front()->type;
  if (whole->isBoxed())
    return std::nullopt;
  auto in = [&](std::size_t index = 0) { return fieldsOf(op.operands[index]); };
  Ids fields;
  switch (op.opcode) {
    using enum Opcode;
  case Tuple:
    for (const Value *item : op.operands)
      fields.append(fieldsOf(item));
    return fields;
  case Project: {
    const Ids all = in();
    return Ids(llvm::ArrayRef(all).slice(fieldTable.ofTuple(whole).starts[op.index],
                                         fieldTable.of(op.type).size()));
  }
  case Construct: {
    const VariantFields &variant = fieldTable.ofVariant(whole);
    fields = zerosOf(whole);
    if (variant.hasTag)
      fields.front() = integer(op.index);
    const Ids payload = op.operands.empty() ? Ids() : in();
    for (auto [slot, value] : llvm::zip_equal(variant.slots[op.index], payload))
      fields[slot] = value;
    return fields;
  }
  case Tag: return Ids{fieldTable.ofVariant(whole).hasTag ? in().front() : integer(0)};
  case Payload: {
    const Ids all = in();
    for (std::size_t slot : fieldTable.ofVariant(whole).slots[op.index])
      fields.push_back(all[slot]);
    return fields;
  }
  case Equal: {
    if (whole->holdsReferences())
      return std::nullopt;
    // The unused slots of a variant are zero, so plain values can be compared field by field.
    auto key = [&](Id id) { return kernel[id].sort == Sort::Float ? compute(Rank, id) : id; };
    Id same = boolean(true);
    const Ids right = in(1);
    for (auto [index, left] : llvm::enumerate(in(0)))
      same = both(same, compute(Equal, key(left), key(right[index])));
    return Ids{same};
  }
  default: return std::nullopt;
  }
}

Symbol Lowering::branch(const Op &op) {
  const Id selector = scalarOf(op.operands.front());
  Id unclaimed = boolean(true);
  struct Arm {
    Id chosen;
    Symbol result;
  };
  std::vector<Arm> arms;
  List emitted;
  List *const outerSink = sink;
  for (auto [index, region] : llvm::enumerate(op.regions)) {
    Id chosen = unclaimed;
    if (index + 1 < op.regions.size())
      chosen = op.is(Opcode::If) ? selector
                                 : compute(Opcode::Equal, selector, integer((*op.labels)[index]));
    unclaimed = both(unclaimed, negation(chosen));
    if (equals(chosen, 0))
      continue;
    List own;
    llvm::SaveAndRestore inArm(sink, outerSink ? &own : nullptr);
    const Block &code = region;
    under(chosen, [&] {
      if (std::optional<Symbol> result = lower(code)) {
        arms.push_back({chosen, *result});
        // The lanes of an arm that gives nothing may be given anything.
        merge(emitted, own, arms.size() == 1 ? boolean(true) : chosen);
      }
    });
  }
  if (sink)
    llvm::append_range(*sink, emitted);
  if (arms.empty())
    return {zerosOf(op.type), op.type->isSeq() ? std::optional(List()) : std::nullopt};
  Symbol result = arms.back().result;
  for (const Arm &arm : llvm::drop_end(arms))
    result = blend(arm.chosen, arm.result, result, op);
  return result;
}

Symbol Lowering::laneByLane(const Op &op) {
  // On an array, the code around the kernel relies on its being brief.
  if (kernel.rank == 0 && (!op.regions.empty() || op.callee))
    giveUp(op, "has no vector form");
  const Sharing sharing = sharingOf(op);
  if (sharing.obstacle)
    throw Obstacle{*sharing.obstacle};

  Ids operands;
  for (const Value *input : inputsOf(op))
    operands.append(fieldsOf(input));
  const bool isBrief = op.regions.empty() && !op.callee;
  operands.insert(operands.begin(), isBrief ? maskFor(operands) : active());
  const bool hasEffects = sharing.effects != Effects::None;
  const Id whole =
      add({.kind = Kind::Scalar,
           .sort = Sort::None,
           .operands = operands,
           .value = &op,
           .scope = hasEffects || (!isBrief && currentScope != Scope::Body) ? currentScope
                                                                            : Scope::Setup,
           .isRoot = hasEffects});
  return {forEachField(op.type, {Kind::Result, {}, {whole}})};
}

} // namespace mgs::ir::kernel
