// Falling beads, `x / not x |north> y / y => [y, x]`, become
//
//     x => if not x && north x then [north x] else if not (south x) && x then [south x] else [x]
//
// with a test that each neighbour exists. Order and priority only decide between occurrences that
// overlap, so where none can, every occurrence is selected.
#include "ir/passes/PathsAsStencils.h"

#include "ir/analysis/Effects.h"
#include "ir/analysis/Guards.h"
#include "ir/analysis/Lanewise.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/passes/Simplify.h"
#include "ir/plan/Planner.h"

namespace mgs::ir {
namespace {

/// Each item is a case of the new rule, and each case holds a copy of its whole rule.
constexpr std::size_t maxItems = 16, maxCopied = 5000;

/// The constants that a guard requires parts of its element to be.
using Demands = std::map<std::vector<Selector>, const Value *>;

Demands demandsOf(Module &module, const Op &trans, const Item &item) {
  Demands demands;
  for (const Conjunct &conjunct : conjunctionOf(module, trans.region(item.guard)).conjuncts) {
    const Value *part = conjunct.condition;
    const Value *constant = module.constant(conjunct.value);
    if (const Op *equal = part->definedBy(Opcode::Equal); equal && conjunct.value) {
      part = equal->operands[0];
      constant = equal->operands[1];
    }
    // Two different floats can be equal.
    if (auto path = pathTo(part, trans.parameter(item.element));
        path && constant->isConstant() && !constant->constant<double>())
      demands[*path] = constant;
  }
  return demands;
}

bool exclude(const Demands &a, const Demands &b) {
  return llvm::any_of(a, [&](const auto &demand) {
    return b.contains(demand.first) && b.at(demand.first) != demand.second;
  });
}

Obstacle obstacleToStencil(Module &module, const Op &trans) {
  if (!fitsLanes(*trans.operands[0]->type->content()))
    return "the elements are not a few plain fields";
  std::vector<Demands> demands;
  std::size_t copied = 0;
  for (const Rule &rule : llvm::drop_end(trans.rules->list)) {
    const Block &replacement = trans.region(rule.replacement);
    if (!offsetsOf(*trans.type->topology, rule))
      return "a path does not have fixed offsets";
    if (!emitsInStep(replacement, rule.items.size()))
      return "a rule may change the length";
    if (!footprintOf(trans, rule).isEmpty())
      return "a rule uses `self`";
    if (llvm::any_of(regionsOf(trans, rule),
                     [&](const Block *region) { return !onlyEmits(effectsOf(module, *region)); }))
      return "a rule has an effect";
    for (const Block *region : regionsOf(trans, rule))
      copied += rule.items.size() * sizeOf(*region);
    for (const Item &item : rule.items) {
      Demands own = demandsOf(module, trans, item);
      if (!llvm::all_of(demands, [&](const Demands &other) { return exclude(own, other); }))
        return "occurrences may overlap";
      demands.push_back(own);
    }
  }
  if (demands.size() > maxItems)
    return "there are too many items";
  return copied > maxCopied ? Obstacle("the rules are too large to copy for each item")
                            : std::nullopt;
}

/// Leaves only the `emit` of value number `wanted`.
void keepOneEmit(Block &block, std::int64_t wanted) {
  std::erase_if(block.ops, [&](Op *op) {
    auto count = static_cast<std::int64_t>(countEmits({{op}, op}).least);
    if (count > 0)
      for (Block &region : op->regions)
        keepOneEmit(region, wanted);
    bool isUnwanted = op->is(Opcode::Emit) && wanted != 0;
    wanted -= count;
    return isUnwanted;
  });
}

class Rewriter : Builder {
public:
  Rewriter(Module &module, Op &trans)
      : Builder(module), trans(trans), last(trans.rules->list.back()),
        place{trans.parameters.front(), trans.parameter(last.items.front().position)} {
    location = trans.location;
  }

  void run() {
    Block whole = region([&] { return tryRole(trans.rules->list.data(), 0); });
    Rule only = last;
    trans.regions = {trans.region(only.items.front().guard), trans.region(only.rate), whole};
    only.items.front().guard = RegionIndex{0};
    only.rate = RegionIndex{1};
    only.replacement = RegionIndex{2};
    trans.rules = module.keep(Rules{Strategy::Parallel, {only}, trans.rules->chosenAt});
    trans.plan.notes.emplace_back("occurrences cannot overlap, so the paths became a stencil");
  }

private:
  /// The offset of each item of a rule from the one that plays `role`.
  std::vector<Offset> offsetsFrom(const Rule &rule, std::size_t role) const {
    std::vector<Offset> offsets = *offsetsOf(*trans.type->topology, rule);
    const Offset origin = offsets[role];
    for (Offset &offset : offsets)
      std::ranges::transform(offset, origin, offset.begin(), std::minus());
    return offsets;
  }

  static bool isHere(const Offset &offset) { return llvm::all_of(offset, std::logical_not()); }

  Value *elementAt(const Offset &offset) {
    return isHere(offset) ? trans.parameter(last.items.front().element)
                          : ask(Opcode::Neighbor, place, offset);
  }

  Value *occurs(const Rule &rule, const std::vector<Offset> &offsets, std::size_t item,
                Substitution &items) {
    if (item == rule.items.size())
      return boolean(true);
    const Offset &offset = offsets[item];
    return andAlso(isHere(offset) ? boolean(true) : ask(Opcode::HasNeighbor, place, offset), [&] {
      items.bind(trans.parameter(rule.items[item].element), elementAt(offset));
      return andAlso(items.copyInto(*this, trans.region(rule.items[item].guard)),
                     [&] { return occurs(rule, offsets, item + 1, items); });
    });
  }

  Value *tryRole(const Rule *rule, std::size_t role) {
    if (rule == &last)
      return Substitution().copyInto(*this, trans.region(last.replacement));
    if (role == rule->items.size())
      return tryRole(rule + 1, 0);
    std::vector<Offset> offsets = offsetsFrom(*rule, role);
    Substitution items;
    auto replace = [&] {
      for (auto [item, offset] : llvm::zip_equal(rule->items, offsets))
        items.bind(trans.parameter(item.element), elementAt(offset));
      items.copyInto(*this, trans.region(rule->replacement));
      keepOneEmit(*block, static_cast<std::int64_t>(role));
      return unit();
    };
    return ifElse(occurs(*rule, offsets, 0, items), replace,
                  [&] { return tryRole(rule, role + 1); });
  }

  Op &trans;
  const Rule &last;
  Values place;
};

} // namespace

void turnPathsIntoStencils(Module &module) {
  inferEffects(module);
  for (Function *function : module.functions) {
    bool changed = false;
    // Innermost first, so that a rule is measured at the size at which it would be copied.
    forEachBlock(function->body, [&](Block &block) {
      for (Op *op : block.ops)
        if (op->is(Opcode::Trans) && op->rules->strategy == Strategy::Parallel &&
            !isElementwise(*op) && op->type->topology->rank > 0 &&
            clearOrNote(*op, "no stencil", obstacleToStencil(module, *op))) {
          Rewriter(module, *op).run();
          changed = true;
        }
    });
    if (changed)
      Simplifier(module).simplify(*function);
  }
}

} // namespace mgs::ir
