// A set or bag is in order, so the elements whose leading part equals a value, or is less, or
// greater, lie together. Among those whose leading parts are equal, the next part leads. The guard
// itself still runs on each candidate in a bracket, so a bracket only has to be wide enough.
#include "ir/plan/Brackets.h"

#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/Guards.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

constexpr std::size_t maxEqualities = 4;

/// A comparison of `side`, which depends on the candidate, with `bound`, which does not.
struct Test {
  Opcode comparison;
  Value *side, *bound;
};

class Brackets : Builder {
public:
  Brackets(Module &module, Op &trans, const Item &item)
      : Builder(module), trans(trans), element(trans.parameter(item.element)),
        guard(conjunctionOf(module, trans.region(item.guard))),
        varying{element, trans.parameter(item.position)} {
    location = trans.location;
    findVarying();
    // Each equality may make the key of an earlier conjunct leading, and so takes another round.
    for (std::size_t round = 0; round < maxEqualities; ++round)
      for (const Conjunct &conjunct : guard.conjuncts)
        consider(conjunct);
  }

  Lookup lookup() {
    return {bracket(isBefore, Opcode::Less), bracket(isNotPast, Opcode::LessOrEqual)};
  }

private:
  bool isKnown(const Value *value) const { return !varying.contains(value); }

  void findVarying() {
    std::size_t next = 0;
    // A known value's payload may be read apart from the guard only if its constructor was tested
    // before the guard. That is so until the guard itself tests something known.
    bool mayOpenKnown = true;
    for (const Conjunct &conjunct : guard.conjuncts) {
      for (; next < conjunct.opsBefore; ++next) {
        Op &op = *guard.ops[next];
        if (!(isSpeculatable(op) || (op.is(Opcode::Payload) && mayOpenKnown)) ||
            !llvm::all_of(freeValues(op), [&](const Value *input) { return isKnown(input); }))
          varying.insert(&op);
      }
      mayOpenKnown &= !isKnown(conjunct.condition);
    }
  }

  void consider(const Conjunct &conjunct) {
    const Op *op = conjunct.condition->asOp();
    if (!op || !op->is(Family::Comparison) || op->is(Opcode::Compare) ||
        isKnown(op->operands[0]) == isKnown(op->operands[1]))
      return;
    bool keyIsLeft = isKnown(op->operands[1]);
    Value *side = op->operands[keyIsLeft ? 0 : 1];
    Value *bound = op->operands[keyIsLeft ? 1 : 0];
    if (op->is(Opcode::Equal)) {
      if (conjunct.value && isLeading(keyWithin(side)))
        addEquality(side, bound);
      return;
    }
    // Where NaN is about, `not (a < b)` is not `b <= a`.
    if (!isLeading(side) || (!conjunct.value && side->type == types.real))
      return;
    bool isStrict = op->is(Opcode::Less) == conjunct.value;
    if (keyIsLeft == conjunct.value && !isNotPast)
      isNotPast = {isStrict ? Opcode::Less : Opcode::LessOrEqual, side, bound};
    if (keyIsLeft != conjunct.value && !isBefore)
      isBefore = {isStrict ? Opcode::LessOrEqual : Opcode::Less, side, bound};
  }

  void addEquality(Value *side, Value *bound) {
    // Two different floats can be equal, so the parts after one need not be in order.
    if (side->type == types.real) {
      isBefore = {Opcode::Less, side, bound};
      isNotPast = {Opcode::LessOrEqual, side, bound};
    } else if (equalities.size() < maxEqualities &&
               fixed.try_emplace(*pathTo(keyWithin(side), element), bound).second) {
      equalities.push_back({Opcode::Equal, side, bound});
    }
  }

  /// Whether the elements that pass the equalities are in order of this part of them.
  bool isLeading(const Value *key) const {
    std::optional<std::vector<Selector>> path = pathTo(key, element);
    if (!path || path->empty())
      return path.has_value();
    const Op &op = *key->asOp();
    const Value *whole = op.operands[0];
    auto boundOf = [&](Opcode opcode, std::int64_t index) -> const Value * {
      path->back() = {opcode, index};
      return fixed.contains(*path) ? fixed.at(*path) : nullptr;
    };
    if (op.is(Opcode::Payload) && whole->type->payloads.size() > 1)
      return boundOf(Opcode::Tag, 0) == module.constant(op.index);
    for (std::int64_t earlier = 0; op.is(Opcode::Project) && earlier < op.index; ++earlier)
      if (!boundOf(Opcode::Project, earlier))
        return false;
    return isLeading(whole);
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

  /// Adds a region that applies `last` where the equalities hold. Without `last`, the last of those
  /// is compared in this other way.
  std::optional<RegionIndex> bracket(const std::optional<Test> &last, Opcode comparison) {
    std::vector<Test> tests = equalities;
    if (last)
      tests.push_back(*last);
    else if (!tests.empty())
      tests.back().comparison = comparison;
    else
      return std::nullopt;
    Block code = region([&] { return applyInTurn(tests, copyKnownInputs(tests)); });
    trans.regions.push_back(code);
    return static_cast<RegionIndex>(trans.regions.size() - 1);
  }

  Substitution copyKnownInputs(llvm::ArrayRef<Test> tests) {
    llvm::DenseSet<const Value *> needed;
    for (const Test &one : tests) {
      needed.insert(one.side);
      needed.insert(one.bound);
    }
    for (Op *op : llvm::reverse(guard.ops))
      if (needed.contains(op))
        for (const Value *input : freeValues(*op))
          needed.insert(input);
    Substitution copy;
    for (Op *op : guard.ops)
      if (needed.contains(op) && isKnown(op))
        copy.copyInto(*this, {{op}, op});
    return copy;
  }

  Value *applyInTurn(llvm::ArrayRef<Test> tests, const Substitution &copy) {
    Value *side = tests.front().side;
    Value *target = copy(tests.front().bound);
    for (; unknownIn(side); side = unknownIn(side))
      target = undo(*side->asOp(), target, copy);
    Value *key = selectAgain(side);
    Value *holds = test(tests.front().comparison, key, target);
    if (tests.size() == 1)
      return holds;
    return ifElse(
        holds, [&] { return applyInTurn(tests.drop_front(), copy); },
        [&] { return test(Opcode::Less, key, target); });
  }

  /// A payload may be read only under the test of its constructor.
  Value *selectAgain(Value *part) {
    const Op *op = part == element ? nullptr : part->asOp();
    return op ? add(op->opcode, op->type, {selectAgain(op->operands[0])}, *op) : part;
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
  Value *element;
  const Conjunction guard;
  /// What depends on the candidate, or cannot be computed apart from the guard.
  llvm::DenseSet<const Value *> varying;
  /// Each is of the part that leads once those before it hold.
  std::vector<Test> equalities;
  /// The bound of each of those, by the path to its key.
  std::map<std::vector<Selector>, const Value *> fixed;
  std::optional<Test> isBefore, isNotPast;
};

} // namespace

Lookup bracketCandidates(Module &module, Op &trans, const Item &item) {
  return Brackets(module, trans, item).lookup();
}

} // namespace mgs::ir
