// A `trans` stays whole: one operation, with a region for each guard, rate and right side.
#include "ir/lower/Lowering.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir {
namespace {

constexpr Complaint NoNeighbor{"the element is at an edge, and has no neighbour in this direction; "
                               "`is_left`, `is_north` and the like test for that"};
constexpr Complaint NegativeReach{"the distance of `around` is negative: {}"};
constexpr Complaint BadRate{"a rate must be finite and not negative, but is {}"};
constexpr Complaint BadDuration{"a duration must be at least 0, but is {}"};

bool isSingleElement(const mgs::Rule &rule) {
  return rule.items.size() == 1 && !rule.items.front().repetition;
}

class TransLowering {
public:
  TransLowering(Lowering &lowering, const expr::Trans &syntax, Op &op)
      : l(lowering), syntax(syntax), op(op), topology(*op.type->topology),
        content(op.operands.front()->type->content()) {}

  Rules lower() {
    l.scope->values[syntax.self] = l.addParameter(op, op.operands.front()->type);
    // Rules of one element at the end cannot compete for positions, so they are one `match`.
    std::size_t last = syntax.rules.size() - l.typed.lastRulesOf(syntax);
    while (syntax.strategy == Strategy::Parallel && last > 0 &&
           isSingleElement(syntax.rules[last - 1]))
      --last;

    // A strategy selects among the rules before the last, so without any this is a plain map.
    Strategy strategy = last == 0 ? Strategy::Parallel : syntax.strategy;
    Rules rules{strategy, {}, l.culprit()};
    for (const mgs::Rule &rule : llvm::ArrayRef(syntax.rules).take_front(last))
      rules.list.push_back(lowerRule(rule));
    rules.list.push_back(lowerLastRules(llvm::ArrayRef(syntax.rules).drop_front(last)));
    return rules;
  }

private:
  ParameterIndex addParameter(const Type *type) {
    l.addParameter(op, type);
    return static_cast<ParameterIndex>(op.parameters.size() - 1);
  }

  RegionIndex addRegion(Builder::Body body) {
    op.regions.push_back(l.region(body));
    return static_cast<RegionIndex>(op.regions.size() - 1);
  }

  Rule newRule(const mgs::Rule &source) {
    l.moveTo(source.location);
    l.checkItems(source, topology);
    return {{}, addParameter(l.types.position(topology)), {}, {}, l.location};
  }

  Item newItem(const RuleItem &source) {
    Item item{{}, addParameter(l.types.position(topology)), addParameter(content), {}};
    if (source.link.direction)
      item.direction = source.link.direction->index;
    return item;
  }

  void placeNames(const RuleItem &source, const Item &item) {
    for (const Binding *name : elementNames(*source.element))
      l.positions[name] = op.parameter(item.position);
  }

  /// Each region starts afresh, and takes apart the items that it may see.
  void bindItems(const mgs::Rule &source, const Rule &rule) {
    for (auto [written, item] : llvm::zip(source.items, rule.items)) {
      if (!item.repetition)
        l.bind(*written.element, op.parameter(item.element));
      else if (written.repetition->run)
        l.scope->values[written.repetition->run] = op.parameter(item.repetition->run);
    }
  }

  Value *lowerGuard(const Expr *guard) { return guard ? l.lower(*guard) : l.boolean(true); }

  Rule lowerRule(const mgs::Rule &source) {
    Rule rule = newRule(source);
    for (const RuleItem &written : source.items) {
      Item item = newItem(written);
      placeNames(written, item);
      item.guard = addRegion([&] {
        Value *element = op.parameter(item.element);
        return l.andAlso(l.matches(*written.element, element), [&] {
          bindItems(source, rule);
          l.bind(*written.element, element);
          return lowerGuard(written.repetition ? written.repetition->innerGuard : written.guard);
        });
      });
      if (const auto &repetition = written.repetition)
        item.repetition = {
            repetition->longest, repetition->minCount, addParameter(l.types.seq(content)), {}};
      rule.items.push_back(item);
      if (item.repetition)
        rule.items.back().repetition->runGuard = addRegion([&] {
          bindItems(source, rule);
          return lowerGuard(written.guard);
        });
    }
    rule.rate = addRegion([&] { return lowerRate(source, rule); });
    rule.replacement = addRegion([&] {
      bindItems(source, rule);
      return lowerReplacement(source, rule);
    });
    return rule;
  }

  Rule lowerLastRules(llvm::ArrayRef<mgs::Rule> sources) {
    Rule rule = newRule(sources.front());
    Item &item = rule.items.emplace_back(newItem(sources.front().items.front()));
    item.guard = addRegion([&] { return l.boolean(true); });
    rule.rate = addRegion([&] { return l.module.constant(1.0); });
    std::vector<MatchCase> cases;
    for (const mgs::Rule &source : sources) {
      const RuleItem &written = source.items.front();
      placeNames(written, item);
      cases.push_back({written.element, written.guard,
                       [this, &source, &rule] { return lowerReplacement(source, rule); }});
    }
    rule.replacement = addRegion([&] {
      return l.lowerMatch(op.parameter(item.element), cases, l.types.seq(op.type->content()));
    });
    return rule;
  }

  Value *lowerRate(const mgs::Rule &source, const Rule &rule) {
    if (!source.rate)
      return l.module.constant(1.0);
    bindItems(source, rule);
    Value *rate = l.lower(*source.rate);
    llvm::SaveAndRestore atRate(l.location, source.rate->location);
    Value *infinity = l.module.constant(std::numeric_limits<double>::infinity());
    l.require(l.andAlso(l.test(Opcode::LessOrEqual, l.module.constant(0.0), rate),
                        [&] { return l.test(Opcode::Less, rate, infinity); }),
              BadRate, {rate});
    return rate;
  }

  Value *lowerReplacement(const mgs::Rule &source, const Rule &rule) {
    Value *replacement = l.lower(*source.replacement);
    if (!topology.hasFixedShape())
      return replacement;
    l.moveTo(source.location);
    Value *matched =
        l.integer(llvm::count_if(rule.items, [](auto &item) { return !item.repetition; }));
    for (const Item &item : rule.items)
      if (item.repetition)
        matched = l.compute(Opcode::Add, {matched, l.size(op.parameter(item.repetition->run))});
    l.add(Opcode::CheckLength, l.types.unit,
          {l.size(replacement), matched, op.parameters.front(), op.parameter(rule.start)},
          {.index = source.location.inPrelude() ? 0 : &source - syntax.rules.data() + 1});
    return replacement;
  }

  Lowering &l;
  const expr::Trans &syntax;
  Op &op;
  const Topology &topology;
  const Type *content;
};

} // namespace

Value *Lowering::lowerTrans(const Expr &expression, Value *collection) {
  const auto &syntax = *expression.as<expr::Trans>();
  moveTo(expression.location);
  const Type *result = typeOf(expression)->parts[1];
  requireOrderedContent(result);
  Values operands{collection};
  if (syntax.duration) {
    Value *duration = lower(*syntax.duration);
    if (syntax.rules.size() > 1)
      operands.push_back(duration);
    require(test(Opcode::LessOrEqual, module.constant(0.0), duration), BadDuration, {duration});
  }
  Op *op = add(Opcode::Trans, result, operands);
  op->rules = module.keep(TransLowering(*this, syntax, *op).lower());
  return op;
}

Value *Lowering::lowerPosition(const expr::Position &question) {
  Values operands{valueOf(question.self), positions.lookup(question.element)};
  const Type *content = operands.front()->type->content();
  auto query = [&](Opcode opcode, const Type *type, std::int64_t index) {
    return add(opcode, type, operands, {.index = index});
  };
  std::int64_t index = question.op.index;
  auto towards = [&](Opcode opcode) {
    return ask(opcode, operands, question.op.topology->directions[index].offset);
  };
  switch (question.op.kind) {
    using enum PositionOperator::Kind;
  case Neighbor:
    require(towards(Opcode::HasNeighbor), NoNeighbor);
    return towards(Opcode::Neighbor);
  case IsEdge: return negation(towards(Opcode::HasNeighbor));
  case Neighbors: return query(Opcode::Neighbors, types.seq(content), 0);
  case Moore: return add(Opcode::Neighbors, types.seq(content), operands, {.mode = Mode::Moore});
  case Around: {
    Value *reach = lower(*question.reach);
    require(test(Opcode::LessOrEqual, integer(0), reach), NegativeReach, {reach});
    operands.push_back(reach);
    return query(Opcode::Around, types.seq(content), 0);
  }
  case Place: return query(Opcode::Index, types.integer, 0);
  case Coordinate: return query(Opcode::Coordinate, types.integer, index);
  case Coordinates: break;
  }
  Values coordinates;
  for (std::int64_t axis = 0; axis < question.op.topology->rank; ++axis)
    coordinates.push_back(query(Opcode::Coordinate, types.integer, axis));
  return coordinates.size() == 1 ? coordinates.front() : tuple(coordinates);
}

Value *Lowering::lowerPositionTest(const expr::PositionTest &question) {
  Value *holds =
      ask(Opcode::IsNeighbor,
          {valueOf(question.self), positions.lookup(question.from), positions.lookup(question.to)},
          question.direction->offset);
  return question.negated ? negation(holds) : holds;
}

} // namespace mgs::ir
