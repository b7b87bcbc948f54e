#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/plan/Planner.h"

namespace mgs::ir {
namespace {

Obstacle obstacleToScan(const Module &module, const Op &trans) {
  // Only the general search has the order of printing that -O0 has.
  if (hasAny(effectsOf(module, trans), Effects::Prints))
    return "a rule prints";
  llvm::ArrayRef<Rule> rules = trans.rules->list;
  // The scan interleaves the rules, where the search takes them in turn.
  auto hasEffects = [&](const Block *region) { return !onlyEmits(effectsOf(module, *region)); };
  if (bothLoopsAndFails(effectsOf(module, trans)) &&
      (rules.size() > 2 || llvm::any_of(regionsOf(trans, rules.back()), hasEffects)))
    return "the rules both loop and may fail";
  if (llvm::any_of(rules.drop_back(2), std::mem_fn(&Rule::hasRepetition)))
    return "a rule with a repetition is followed by another of several elements";
  for (const Rule &rule : rules)
    for (const Item &item : rule.items)
      if (forcedStep(Topology::seq(), item)->front() < 0)
        return "a rule reads leftwards";
  return std::nullopt;
}

Obstacle obstacleToInPlace(const Op &trans) {
  if (!keepsTheRest(trans))
    return "the last rule does not keep its element";
  if (!keepsLength(trans))
    return "a rule may change the length";
  for (const Rule &rule : trans.rules->list) {
    if (Footprint footprint = footprintOf(trans, rule);
        footprint.readsNeighbors || footprint.readsEverything)
      return "a rule reads elements that it does not match";
    if (rule.hasRepetition() && trans.type->content()->holdsReferences())
      return "a run holds references";
  }
  return std::nullopt;
}

Obstacle obstacleToMasks(const Module &module, const Op &trans, const Rule &rule) {
  // The rule may be written out once for each vector of a block.
  constexpr std::size_t maxOps = 60;
  if (!offsetsOf(*trans.type->topology, rule) || trans.type->topology->rank == 0)
    return "a path does not have fixed offsets";
  constexpr std::size_t maxRules = 12;
  if (trans.rules->list.size() > maxRules)
    return "there are too many rules";
  if (!footprintOf(trans, rule).isEmpty())
    return "the rule uses `self`";
  for (const Block *region : regionsOf(trans, rule)) {
    if (hasAny(effectsOf(module, *region), Effects::Fails))
      return "the rule may fail";
    if (Obstacle obstacle = sizeOf(*region) > maxOps
                                ? "the rule is too large"
                                : obstacleToVectors(trans, *region, elementsOf(trans, rule),
                                                    VectorUse::WithoutRetreat))
      return obstacle;
  }
  if (!emitsInStep(trans.region(rule.replacement), rule.items.size()))
    return "a branch of the rule has another length";
  return std::nullopt;
}

/// Whether the rule has two elements that lie side by side in a row.
bool isPairAlongRow(const Op &trans, const Rule &rule) {
  std::vector<Offset> offsets = *offsetsOf(*trans.type->topology, rule);
  return offsets.size() == 2 && std::abs(offsets[1].back()) == 1 &&
         llvm::all_of(llvm::drop_end(offsets[1]), std::logical_not());
}

/// Then occurrences that start in one row cannot overlap each other.
bool liesInDistinctRows(const Op &trans, const Rule &rule) {
  std::set<Offset> rows;
  std::vector<Offset> offsets = *offsetsOf(*trans.type->topology, rule);
  for (const Offset &offset : offsets)
    rows.emplace(offset.begin(), offset.end() - 1);
  return rows.size() == offsets.size();
}

std::array<RegionIndex, 3> guardsOfSearch(const Rule &rule) {
  return {rule.items[1].guard, rule.items[1].repetition->runGuard, rule.items[2].guard};
}

Obstacle obstacleToBreadthFirst(const Module &module, const Op &trans, const Rule &rule) {
  if (rule.items.size() != 3 || rule.items[0].repetition || rule.items[2].repetition ||
      rule.items[1].repetition->longest)
    return "the pattern is not an element, a shortest repetition and an element";
  const Item &run = rule.items[1];
  for (RegionIndex guard : guardsOfSearch(rule)) {
    if (uses(trans.region(guard), trans.parameter(run.repetition->run)))
      return "a guard reads the run";
    if (without(effectsOf(module, trans.region(guard)), Effects::Diverges) != Effects::None)
      return "a guard prints, draws or may fail";
  }
  // The search would try it on positions of the run itself.
  if (rule.items[2].direction &&
      effectsOf(module, trans.region(rule.items[2].guard)) != Effects::None)
    return "a direction leads to the last element, whose guard loops";
  return std::nullopt;
}

} // namespace

void planScans(Module &module) {
  inferEffects(module);
  forEachParallelTrans(module, [&](Op &trans) {
    if (trans.type->isSeq() && !isElementwise(trans) &&
        clearOrNote(trans, "no path scan", obstacleToScan(module, trans)))
      trans.plan.loop = ScanLoop();
  });
}

void planInPlace(Module &module) {
  forEachParallelTrans(module, [](Op &trans) {
    if (trans.type->isSetOrBag() || isElementwise(trans) ||
        !clearOrNote(trans, "not in place", obstacleToInPlace(trans)))
      return;
    // With no output to keep in order, a scan of several rules would only be a search.
    if (trans.plan.is<ScanLoop>() && trans.rules->list.size() == 2)
      trans.plan.loop = ScanLoop{.inPlace = true};
    else
      trans.plan.loop = SearchLoop{.inPlace = true};
  });
}

void planMasks(Module &module) {
  forEachParallelTrans(module, [&](Op &trans) {
    if (!trans.plan.isInPlace())
      return;
    const auto rules = llvm::drop_end(trans.rules->list);
    if (llvm::all_of(rules, [&](const Rule &rule) {
          return !obstacleToMasks(module, trans, rule) && isPairAlongRow(trans, rule);
        })) {
      trans.plan.loop = PairsLoop();
      return;
    }
    for (const Rule &rule : rules) {
      if (!clearOrNote(trans, "no masks", obstacleToMasks(module, trans, rule)))
        continue;
      if (trans.plan.is<SearchLoop>() && liesInDistinctRows(trans, rule))
        trans.plan.as<SearchLoop>().rowwise.insert(rule.items.front().guard);
      else
        clearOrNote(trans, "no masks",
                    "two items share a row, and not every rule is a pair of neighbours");
    }
  });
}

void planBreadthFirst(Module &module) {
  inferEffects(module);
  forEachOp(module, [&](Op &op) {
    if (!op.is(Opcode::Trans) ||
        (op.rules->strategy != Strategy::Parallel && op.rules->strategy != Strategy::Asynchronous))
      return;
    // A run with one way to go is followed in linear time as it is.
    auto branches = [&](const Item &item) {
      return item.repetition && !forcedStep(*op.type->topology, item);
    };
    for (const Rule &rule : op.rules->list)
      if (llvm::any_of(rule.items, branches) &&
          clearOrNote(op, "not breadth first", obstacleToBreadthFirst(module, op, rule))) {
        op.plan.as<SearchLoop>().breadthFirst.insert(rule.items[1].guard);
        for (RegionIndex guard : guardsOfSearch(rule))
          op.plan.as<SearchLoop>().guardsLoop |=
              effectsOf(module, op.region(guard)) != Effects::None;
      }
  });
}

} // namespace mgs::ir
