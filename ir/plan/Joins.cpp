// A set or bag is in order, so the elements whose leading part equals a value, or is less, or
// greater, lie together. A guard that demands this gets two tests that bracket them. The guard
// itself still runs on each candidate between, so a bracket only has to be wide enough.
#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/Guards.h"
#include "ir/analysis/Lanewise.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/plan/Planner.h"

namespace mgs::ir {
namespace {

/// Looks for a bound in one conjunct of the guard of an item.
class Bounds : Builder {
public:
  Bounds(Module &module, Op &trans, const Item &item, const Conjunct &conjunct)
      : Builder(module), trans(trans), item(item), conjunct(conjunct),
        varying{trans.parameter(item.element), trans.parameter(item.position)} {
    location = trans.location;
    for (Op *op : conjunct.before)
      if (!isSpeculatable(*op) ||
          llvm::any_of(varying, [&](const Value *value) { return uses(*op, value); }))
        varying.push_back(op);
  }

  void addTo(Lookup &lookup) {
    const Op *test = conjunct.condition->asOp();
    if (!test ||
        !(test->is(Opcode::Equal) || test->is(Opcode::Less) || test->is(Opcode::LessOrEqual)) ||
        isKnown(test->operands[0]) == isKnown(test->operands[1]))
      return;
    bool keyIsLeft = isKnown(test->operands[1]);
    Value *side = test->operands[keyIsLeft ? 0 : 1];
    Value *bound = test->operands[keyIsLeft ? 1 : 0];
    if (test->is(Opcode::Equal)) {
      if (conjunct.value && isLeading(keyWithin(side)) && isSharper(side, lookup))
        lookup = {bracket(Opcode::Less, side, bound), bracket(Opcode::LessOrEqual, side, bound)};
      return;
    }
    // Where NaN is about, `not (a < b)` is not `b <= a`.
    if (!isLeading(side) || (!conjunct.value && side->type == types.real))
      return;
    bool isStrict = test->is(Opcode::Less) == conjunct.value;
    if (keyIsLeft == conjunct.value && !lookup.isNotPast)
      lookup.isNotPast = bracket(isStrict ? Opcode::Less : Opcode::LessOrEqual, side, bound);
    if (keyIsLeft != conjunct.value && !lookup.isBefore)
      lookup.isBefore = bracket(isStrict ? Opcode::LessOrEqual : Opcode::Less, side, bound);
  }

private:
  bool isKnown(const Value *value) const { return !llvm::is_contained(varying, value); }

  /// An equality replaces any earlier bounds, unless it is only of a constructor.
  static bool isSharper(const Value *side, const Lookup &lookup) {
    return !side->definedBy(Opcode::Tag) || (!lookup.isBefore && !lookup.isNotPast);
  }

  /// Whether the elements are in order of this part of them.
  bool isLeading(const Value *key) const {
    if (key == trans.parameter(item.element))
      return true;
    const Op *op = key->asOp();
    if (!op || op->operands.size() != 1 || !isLeading(op->operands[0]))
      return false;
    return op->is(Opcode::Tag) || (op->is(Opcode::Project) && op->index == 0) ||
           (op->is(Opcode::Payload) && op->operands[0]->type->payloads.size() == 1);
  }

  /// The operand to solve for, if the value is a step of int arithmetic that can be undone.
  Value *unknownIn(Value *value) const {
    const Op *op = value->type == types.integer ? value->asOp() : nullptr;
    if (op && op->is(Opcode::Negate))
      return op->operands[0];
    if (!op || !(op->is(Opcode::Add) || op->is(Opcode::Subtract) || op->is(Opcode::BitXor)) ||
        isKnown(op->operands[0]) == isKnown(op->operands[1]))
      return nullptr;
    return op->operands[isKnown(op->operands[0]) ? 1 : 0];
  }

  Value *keyWithin(Value *side) const {
    return unknownIn(side) ? keyWithin(unknownIn(side)) : side;
  }

  /// Adds a region that compares the key within `side` to the value that makes `side` be `bound`.
  RegionIndex bracket(Opcode comparison, Value *side, Value *bound) {
    Block code = region([&] {
      Substitution copy;
      for (Op *op : conjunct.before)
        if (isKnown(op) || isLeading(op))
          copy.copyInto(*this, {{op}, op});
      Value *target = copy(bound);
      for (; unknownIn(side); side = unknownIn(side))
        target = undo(*side->asOp(), target, copy);
      return test(comparison, copy(side), target);
    });
    trans.regions.push_back(code);
    return static_cast<RegionIndex>(trans.regions.size() - 1);
  }

  /// Ints wrap, so each of these has exactly one solution.
  Value *undo(const Op &op, Value *result, const Substitution &copy) {
    if (op.is(Opcode::Negate))
      return compute(Opcode::Negate, {result});
    bool knownIsLeft = isKnown(op.operands[0]);
    Value *known = copy(op.operands[knownIsLeft ? 0 : 1]);
    if (op.is(Opcode::Subtract))
      return knownIsLeft ? compute(Opcode::Subtract, {known, result})
                         : compute(Opcode::Add, {result, known});
    return compute(op.is(Opcode::Add) ? Opcode::Subtract : Opcode::BitXor, {result, known});
  }

  Op &trans;
  const Item &item;
  const Conjunct &conjunct;
  /// What depends on the candidate, or cannot be computed apart from the guard.
  std::vector<const Value *> varying;
};

/// Visits each item that ranges over a whole set or bag.
void forEachJoinedItem(Module &module,
                       llvm::function_ref<void(Op &, const Rule &, const Item &)> visit) {
  forEachParallelTrans(module, [&](Op &trans) {
    if (trans.type->isSetOrBag())
      for (const Rule &rule : trans.rules->list)
        if (!rule.hasRepetition())
          for (const Item &item : llvm::drop_begin(rule.items))
            visit(trans, rule, item);
  });
}

Obstacle obstacleToSifting(const Op &trans, const Rule &rule, const Item &item) {
  if (!fitsLanes(*trans.operands[0]->type->content()))
    return "the elements are not a few plain fields";
  if (footprintOf(trans, rule).usesPosition)
    return "the rule uses `self`";
  return obstacleToLanes(trans, trans.region(item.guard));
}

} // namespace

void planJoins(Module &module) {
  inferEffects(module);
  forEachJoinedItem(module, [&](Op &trans, const Rule &, const Item &item) {
    std::vector<Conjunct> conjuncts = conjunctsOf(module, trans.region(item.guard));
    Lookup lookup;
    trans.plan.skipsTaken = llvm::none_of(trans.rules->list, std::mem_fn(&Rule::hasRepetition));
    for (const Conjunct &conjunct : conjuncts)
      Bounds(module, trans, item, conjunct).addTo(lookup);
    if (lookup.isBefore || lookup.isNotPast)
      trans.plan.lookups[item.guard] = lookup;
  });
}

void planSifting(Module &module) {
  forEachJoinedItem(module, [](Op &trans, const Rule &rule, const Item &item) {
    if (!trans.plan.lookups.contains(item.guard) && !trans.region(item.guard).ops.empty() &&
        clearOrNote(trans, "candidates not sifted", obstacleToSifting(trans, rule, item)))
      trans.plan.sifted.insert(item.guard);
  });
}

} // namespace mgs::ir
