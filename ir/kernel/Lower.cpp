#include "ir/kernel/Lower.h"

#include "ir/analysis/RuleFacts.h"
#include "ir/kernel/Lowering.h"

namespace mgs::ir::kernel {
namespace {

/// Past this, computing every branch costs more than the vectors save.
constexpr std::size_t maxInBody = 2500;

void requirePlain(const Type *type) {
  if (type->holdsReferences())
    throw Obstacle{"`" + toString(*type) + "` is not a plain value"};
}

void setOutputs(Lowering &l, const Type *content, const Ids &values,
                const Assumptions &assumptions) {
  requirePlain(content);
  for (auto [index, field] : llvm::enumerate(l.fieldTable.of(content))) {
    Output output{values[index], rangeOf(field)};
    if (const Node &load = l[l.withoutNarrowing(output.value)];
        load.is(Kind::Load) && l.kernel.isCentral(load))
      output.kept = load.number;
    if (field.kind == Field::Kind::Int) {
      output.range = l[output.value].range;
      const auto wanted =
          assumptions.rangeOfOutput ? assumptions.rangeOfOutput(index) : std::nullopt;
      if (wanted && wanted->isChecked && !output.kept) {
        l.check(l.compute(Opcode::LessOrEqual, l.integer(wanted->range.least), output.value));
        l.check(l.compute(Opcode::LessOrEqual, output.value, l.integer(wanted->range.greatest)));
      }
      if (wanted && (wanted->isChecked || wanted->range.contains(output.range)))
        output.range = wanted->range;
    }
    l.kernel.outputs.push_back(output);
  }
}

Ids lowerStencil(Lowering &l, const Op &trans) {
  const Rule &rule = ruleOf(trans);
  const Offset here(l.kernel.rank);
  l.bindPosition(trans.parameter(rule.start), here);
  l.bindPosition(trans.parameter(rule.items.front().position), here);
  l.bind(elementOf(trans), {l.cellAt(here)});
  return valuesOf(l, trans, rule).front();
}

Ids lowerGenerate(Lowering &l, const Op &generate) {
  for (auto [axis, index] : llvm::enumerate(generate.parameters))
    l.bind(index, {Ids{l.coordinate(axis, 0)}});
  const Block &body = generate.regions.front();
  return l.lower(body) ? l.fieldsOf(body.result) : l.zerosOf(body.result->type);
}

void lowerFold(Lowering &l, const Op &fold) {
  requirePlain(fold.type);
  const Offset here(l.kernel.rank);
  const Ids totals = l.forEachField(
      fold.type, {.kind = Kind::Total, .sort = {}, .scope = Scope::Body, .isSequential = true});
  const bool stopsAtTrue = fold.is(Mode::StopsAtTrue);
  l.bind(fold.parameters[0], {stopsAtTrue ? Ids{l.boolean(false)} : totals});
  l.bind(fold.parameters[1], {l.cellAt(here)});
  if (fold.is(Opcode::FoldCells))
    l.bindPosition(fold.parameters[2], here);
  const Block &body = fold.regions.front();
  Ids next = l.lower(body) ? l.fieldsOf(body.result) : totals;
  if (stopsAtTrue)
    next = {l.either(totals.front(), next.front())};
  l.kernel.reductions = findReductions(l, l.fieldsOf(fold.operands[0]), totals, next);
  if (totals.empty())
    throw Obstacle{"it has no result"};
}

Outcome attempt(unsigned rank, llvm::function_ref<void(Kernel &)> build) {
  Kernel kernel;
  kernel.rank = rank;
  try {
    build(kernel);
  } catch (const Obstacle &obstacle) {
    return obstacle.reason;
  }
  kernel.findLive();
  if (kernel.hasLive([](const Node &node) {
        return node.isSequential && !node.is(Kind::Total) && !node.is(Kind::Compute) &&
               !node.is(Kind::Select) && !node.is(Kind::Narrow);
      }))
    return "more than arithmetic depends on the total";
  auto isInBody = [](const Node &node) { return node.isLive && node.scope != Scope::Setup; };
  if (std::cmp_greater(llvm::count_if(kernel.nodes, isInBody), maxInBody))
    return "the rule is too large";
  return kernel;
}

} // namespace

std::vector<Ids> valuesOf(Lowering &l, const Op &trans, const Rule &rule) {
  const List emitted = l.emittedBy(trans.region(rule.replacement));
  const std::int64_t count = std::ssize(rule.items);
  l.require(l.compute(Opcode::Equal, l.sizeOf(emitted), l.integer(count)));
  std::vector<Ids> values;
  values.reserve(count);
  for (std::int64_t index = 0; index < count; ++index)
    values.push_back(std::ssize(emitted) == count
                         ? emitted[index].fields
                         : l.elementOf(emitted, l.integer(index), trans.type->content()));
  return values;
}

const Value *selfOf(const Op &op) {
  if (op.is(Opcode::Generate))
    return nullptr;
  return op.is(Opcode::Trans) ? op.parameters.front() : op.operands[1];
}

Outcome lowerForPlanes(Module &module, const Op &op, const Assumptions &assumptions) {
  const Value *self = selfOf(op);
  return attempt((self ? self : &op)->type->topology->rank, [&](Kernel &kernel) {
    Lowering l(kernel, self, assumptions);
    if (self)
      requirePlain(self->type->content());
    const Ids view = self ? l.fieldsOf(self) : Ids{l.constant(Sort::Pointer, 0), l.integer(0)};
    kernel.sources.push_back({self, view[0], view[1]});
    // A rule may also know the collection by the name that it was given outside.
    if (op.is(Opcode::Trans))
      l.bind(op.operands.front(), {view});
    if (op.is(Family::Fold))
      lowerFold(l, op);
    else
      setOutputs(l, op.type->content(),
                 !self               ? lowerGenerate(l, op)
                 : isElementwise(op) ? lowerStencil(l, op)
                                     : lowerPaths(module, l, op),
                 assumptions);
  });
}

Outcome lowerForArray(const Op &owner, const Block &region, llvm::ArrayRef<const Value *> varying) {
  const Assumptions none;
  return attempt(0, [&](Kernel &kernel) {
    Lowering l(kernel, selfOf(owner), none);
    for (const Value *value : varying) {
      requirePlain(value->type);
      l.bind(value, {l.forEachField(value->type, {.kind = Kind::Argument,
                                                  .sort = {},
                                                  .value = value,
                                                  .scope = Scope::Body,
                                                  .isVarying = true})});
    }
    if (owner.is(Opcode::Trans) && isElementwise(owner) && owner.type->topology->rank <= 1)
      for (ParameterIndex place : {ruleOf(owner).start, ruleOf(owner).items.front().position})
        l.bindPosition(owner.parameter(place), {0});
    l.sink = &kernel.emitted;
    for (Id field : l.lower(region) ? l.fieldsOf(region.result) : l.zerosOf(region.result->type))
      kernel.outputs.push_back({field});
  });
}

} // namespace mgs::ir::kernel
