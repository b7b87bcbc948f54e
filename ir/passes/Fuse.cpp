// A producer is fused in one of two ways. One that is cheap and has no effect is copied, wherever
// it stands and whoever else uses it. Any other must have this one use, in the same block, and is
// moved down to it, provided that no one could see the change of order. Neither way may carry it
// past an update of what it reads.
#include "ir/passes/Fuse.h"

#include "ir/analysis/Effects.h"
#include "ir/analysis/Ownership.h"
#include "ir/analysis/RuleFacts.h"
#include "ir/analysis/Timeline.h"
#include "ir/analysis/Windows.h"
#include "ir/passes/Simplify.h"
#include "ir/passes/WindowLoops.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir {
namespace {

/// The most that copies of a fold's body may weigh.
constexpr std::size_t maxUnrolled = 1200;
/// How far a producer is moved, in operations.
constexpr std::size_t maxDistance = 400;
/// Each round copies the function, so a large one gets fewer.
constexpr std::size_t leastRounds = 3, mostRounds = 24, maxCopied = 40'000;
/// Unrolling one fold may let those inside it be unrolled, so a function's growth is bounded too.
constexpr std::size_t baseRoom = 10'000, roomPerOperation = 4;

/// What a fold does with each element.
struct Consumer {
  Builder::Step step;
  bool stopsAtTrue;
  Effects effects;
  std::size_t size;

  bool mayCopy(std::size_t times) const { return times <= 1 || times * size <= maxUnrolled; }
};

/// The number of operations, where a transformation counts for the code of its loop too.
std::size_t weightOf(const Block &code) {
  constexpr std::size_t loopWeight = 40;
  std::size_t weight = 0;
  forEachOp(code, [&](const Op &op) { weight += op.is(Opcode::Trans) ? loopWeight : 1; });
  return weight;
}

class Fuser : Builder {
public:
  /// Stops unrolling once its copies weigh `room`.
  Fuser(Module &module, Function &function, bool onlyEmitting, std::size_t room)
      : Builder(module), function(function), onlyEmitting(onlyEmitting), room(room),
        timeline(function) {}

  /// Returns whether anything changed.
  bool run() {
    forEachUse(function.body, [&](Value *value) { ++useCounts[value]; });
    forEachBlock(function.body, [&](Block &current) {
      block = &current;
      for (Op *op : std::exchange(current.ops, {})) {
        location = op->location;
        inHand = op;
        if (Value *fused = fuse(*op)) {
          module.forward(*op, fused);
          changed = true;
          countNewUses();
        }
        current.ops.push_back(op);
        seen.insert(op);
      }
    });
    return changed;
  }

private:
  Value *copy(const Block &code, Substitution arguments) {
    copied += weightOf(code);
    return arguments.copyInto(*this, code);
  }

  /// A copy of a producer uses its inputs again, so they can no longer be taken.
  void countNewUses() {
    for (Op *op : llvm::reverse(block->ops)) {
      if (!seen.insert(op).second)
        return;
      for (const Value *input : freeValues(*op))
        ++useCounts[input];
    }
  }

  Value *fuse(Op &op) {
    if (onlyEmitting && !(op.is(Opcode::Fold) && hasAny(effectsOf(module, op), Effects::Emits)))
      return nullptr;
    if (op.is(Opcode::Fold)) {
      const Block &body = op.regions.front();
      auto step = [&](Value *total, Value *element) {
        return copy(body, {op.parameters, {total, element}});
      };
      return tryFold(op.operands[0], op.operands[1],
                     {step, op.is(Mode::StopsAtTrue), effectsOf(module, body), weightOf(body) + 1});
    }
    if (op.is(Opcode::Size) && isWindow(op.operands[0]) && !isSmall(op.operands[0]))
      return measureWindow(*this, *op.operands[0]->asOp());
    if (op.is(Opcode::Size) &&
        (op.operands[0]->definedBy(Opcode::Neighbors) || isWindow(op.operands[0]) ||
         op.operands[0]->definedBy(Opcode::Trans))) {
      auto step = [&](Value *total, Value *) { return compute(Opcode::Add, {total, integer(1)}); };
      return tryFold(integer(0), op.operands[0], {step, false, Effects::None, 1});
    }
    return isMap(op) ? tryMap(op) : nullptr;
  }

  /// Whether a window, or a map of one, may be gone through here however often else it is. For a
  /// large one, a loop between it and here would multiply the work.
  bool mayRevisit(const Value *source) const {
    const Op *op = source->asOp();
    return op && (isWindow(op) || (isMap(*op) && mayRevisit(op->operands[0]))) &&
           (isSmall(op) || !timeline.repeatsMore(*inHand, *op));
  }

  /// Removes a producer from the block, if it can run here instead, interleaved with `alongside`.
  bool take(Op &producer, Effects alongside = Effects::None) {
    auto nearest = block->ops.rbegin();
    auto farthest = nearest + static_cast<std::ptrdiff_t>(std::min(block->ops.size(), maxDistance));
    auto found = std::find(nearest, farthest, &producer);
    if (found == farthest || useCounts.lookup(&producer) != 1)
      return false;
    // A branch that ends an arm was checked with the branch around it. Checking again would be
    // quadratic on a long chain.
    if (isInArm && producer.isBranch() && found == nearest && block->result == &producer &&
        alongside == Effects::None) {
      block->ops.pop_back();
      return true;
    }
    Effects effects = effectsOf(module, producer);
    if (!commute(effects, alongside) || timeline.updatesInputBetween(producer, *inHand))
      return false;
    for (const Op *passed : llvm::make_range(nearest, found))
      if (effects != Effects::None && !commute(effects, effectsOf(module, *passed)))
        return false;
    block->ops.erase(std::next(found).base());
    return true;
  }

  Value *foldOver(Value *total, Value *source, const Consumer &consumer) {
    Value *fused = tryFold(total, source, consumer);
    return fused ? fused : fold(total, {source}, consumer.step, consumer.stopsAtTrue);
  }

  Value *stepOnce(Value *total, const Consumer &consumer, Body element) {
    auto step = [&] { return consumer.step(total, element()); };
    return consumer.stopsAtTrue ? ifElse(total, [&] { return boolean(true); }, step) : step();
  }

  Value *tryFold(Value *total, Value *source, const Consumer &consumer) {
    Op *producer = source->asOp();
    if (!producer)
      return nullptr;
    const Values &in = producer->operands;
    switch (producer->opcode) {
      using enum Opcode;
    case Elements:
      if (in.size() > maxSmallElements || !consumer.mayCopy(in.size()) ||
          !hasRoomFor(consumer, in.size()))
        return nullptr;
      for (Value *element : in)
        total = stepOnce(total, consumer, [&] { return element; });
      return total;
    case Neighbors: return foldNeighbors(total, *producer, consumer);
    case Around: return isWindow(producer) ? foldWindow(total, *producer, consumer) : nullptr;
    case Convert:
      return source->type->isSeq() && take(*producer) ? foldOver(total, in[0], consumer) : nullptr;
    case Cons:
    case Append: {
      Consumer half = consumer;
      half.size *= 2;
      if (!source->type->isSeq() || !consumer.mayCopy(2) || !hasRoomFor(consumer, 2) ||
          !take(*producer))
        return nullptr;
      total = producer->is(Cons) ? stepOnce(total, consumer, [&] { return in[0]; })
                                 : foldOver(total, in[0], half);
      return foldOver(total, in[1], hasOnlyEmit(consumer) ? consumer : half);
    }
    case If:
    case Switch: return foldBranches(total, *producer, consumer);
    case Generate:
      return source->type->isSeq() ? foldGenerated(total, *producer, consumer) : nullptr;
    case Trans:
      return isMap(*producer) ? foldMapped(total, *producer, consumer)
                              : foldStencil(total, *producer, consumer);
    default: return nullptr;
    }
  }

  /// Copies of such a body are no larger than the producer that they replace.
  static bool hasOnlyEmit(const Consumer &consumer) {
    return consumer.effects == Effects::Emits && consumer.size <= 2;
  }

  /// For copies that learn what their element is, and so may be unrolled further.
  bool hasRoomFor(const Consumer &consumer, std::size_t copies) const {
    return copies <= 1 || hasOnlyEmit(consumer) || copied < room;
  }

  Value *foldNeighbors(Value *total, const Op &neighbors, const Consumer &consumer) {
    const Values &place = neighbors.operands;
    const Topology &topology = *place[0]->type->topology;
    const std::vector<unsigned> &directions =
        neighbors.is(Mode::Moore) ? topology.moore : topology.neighbors;
    if (topology.rank == 0)
      return fold(total, place, consumer.step, consumer.stopsAtTrue);
    if (!mayUnroll(consumer, directions.size()))
      return nullptr;
    std::vector<Offset> offsets;
    offsets.reserve(directions.size());
    for (unsigned direction : directions)
      offsets.push_back(topology.directions[direction].offset);
    return foldOffsets(total, place, offsets, consumer);
  }

  Value *foldWindow(Value *total, const Op &window, const Consumer &consumer) {
    if (const auto offsets = fewOffsetsOf(window); offsets && mayUnroll(consumer, offsets->size()))
      return foldOffsets(total, {window.operands[0], window.operands[1]}, *offsets, consumer);
    return foldWindowInLoops(*this, total, window, consumer.step, consumer.stopsAtTrue);
  }

  bool mayUnroll(const Consumer &consumer, std::size_t neighbors) const {
    return consumer.mayCopy(neighbors) &&
           (neighbors <= fewDirections || hasRoomFor(consumer, neighbors));
  }

  Value *foldOffsets(Value *total, const Values &place, llvm::ArrayRef<Offset> offsets,
                     const Consumer &consumer) {
    constexpr std::size_t weightOfAsking = 4;
    copied += weightOfAsking * offsets.size();
    for (const Offset &offset : offsets) {
      auto neighbor = [&] { return ask(Opcode::Neighbor, place, offset); };
      total = ifElse(
          ask(Opcode::HasNeighbor, place, offset),
          [&] { return stepOnce(total, consumer, neighbor); }, [&] { return total; });
    }
    return total;
  }

  Value *foldBranches(Value *total, Op &branch, Consumer consumer) {
    if (!hasOnlyEmit(consumer))
      consumer.size *= branch.regions.size();
    if (consumer.size > maxUnrolled || !hasRoomFor(consumer, branch.regions.size()) ||
        !take(branch))
      return nullptr;
    Op *fused = add(branch.opcode, total->type, branch.operands, branch);
    fused->regions = std::move(branch.regions);
    llvm::SaveAndRestore inArms(isInArm, true);
    for (Block &arm : fused->regions) {
      llvm::SaveAndRestore atArm(block, &arm);
      arm.result =
          arm.result->definedBy(Opcode::Fail) ? total : foldOver(total, arm.result, consumer);
    }
    return fused;
  }

  /// Whether a producer that runs `code` for each element may do so in step with the consumer.
  bool mayInterleave(Op &producer, const Block &code, bool isCheap, const Consumer &consumer) {
    if (effectsOf(module, code) == Effects::None) {
      if (isCheap && !timeline.updatesInputBetween(producer, *inHand) &&
          (isQuick(code) || !timeline.repeatsMore(*inHand, producer)))
        return true;
    } else if (consumer.stopsAtTrue) {
      return false;
    }
    return commute(effectsOf(module, code), consumer.effects) && take(producer);
  }

  Value *foldGenerated(Value *total, Op &generate, const Consumer &consumer) {
    const Block &code = generate.regions.front();
    bool isRange = code.ops.empty() || (code.ops.size() == 1 && code.ops[0]->is(Opcode::Add));
    if (!mayInterleave(generate, code, isRange, consumer))
      return nullptr;
    auto step = [&](Value *before, Value *index) {
      return consumer.step(before, copy(code, {generate.parameters, index}));
    };
    const auto *count = generate.operands[0]->constant<std::int64_t>();
    constexpr std::int64_t fewIndices = 16;
    if (!count || *count > fewIndices ||
        (consumer.size + weightOf(code)) * *count > maxUnrolled / 4 ||
        !hasRoomFor(consumer, *count))
      return fold(total, generate.operands, step, consumer.stopsAtTrue);
    Consumer ofIndex = consumer;
    ofIndex.step = step;
    for (std::int64_t index = 0; index < *count; ++index)
      total = stepOnce(total, ofIndex, [&] { return integer(index); });
    return total;
  }

  Value *foldMapped(Value *total, Op &map, const Consumer &consumer) {
    const Block &code = replacementOf(map);
    if (!mayInterleave(map, code, isSmall(&map) || mayRevisit(&map), consumer))
      return nullptr;
    llvm::SaveAndRestore atMap(location, map.location);
    if (map.type->topology->hasFixedShape())
      requireFull(map.operands[0]);
    auto step = [&](Value *before, Value *element) {
      Value *values = copy(code, {elementOf(map), element});
      return fold(before, {values}, consumer.step, consumer.stopsAtTrue);
    };
    return fold(total, map.operands, step, consumer.stopsAtTrue);
  }

  /// A fold over the result of a stencil on a lattice takes each value as the rule gives it.
  Value *foldStencil(Value *total, Op &stencil, const Consumer &consumer) {
    if (!isElementwise(stencil) || !stencil.type->isCollection(Topology::Kind::Lattice) ||
        total->type->holdsReferences() || consumer.effects != Effects::None)
      return nullptr;
    const Block &code = replacementOf(stencil);
    Value *lattice = stencil.operands[0];
    // Only a transformation's draws are keyed, and a search would skip a failure.
    const Effects effects = effectsOf(module, code);
    if (!code.result->type->isSeq() || lattice->type->content()->holdsReferences() ||
        (consumer.stopsAtTrue ? effects != Effects::None : !isRepeatable(effects)) ||
        !take(stencil))
      return nullptr;
    llvm::SaveAndRestore atStencil(location, stencil.location);
    requireFull(lattice);
    Op *fused = add(Opcode::FoldCells, total->type, {total, lattice},
                    {.mode = consumer.stopsAtTrue ? Mode::StopsAtTrue : Mode::Plain});
    Value *before = addParameter(*fused, total->type);
    Value *element = addParameter(*fused, lattice->type->content());
    Value *position = addParameter(*fused, types.position(*lattice->type->topology));
    const Rule &rule = ruleOf(stencil);
    fused->regions.push_back(region([&] {
      Value *values = copy(
          code, {{stencil.parameters.front(), elementOf(stencil), stencil.parameter(rule.start),
                  stencil.parameter(rule.items.front().position)},
                 {lattice, element, position, position}});
      return fold(before, {values}, consumer.step, consumer.stopsAtTrue);
    }));
    return fused;
  }

  /// `map g (t c)`, where `t` is elementwise, is `t` with `map g` around its right side.
  Value *tryMap(const Op &outer) {
    Op *inner = outer.operands[0]->definedBy(Opcode::Trans);
    const Block &code = replacementOf(outer);
    if (!inner || !isElementwise(*inner) || !replacementOf(*inner).result->type->isSeq() ||
        !take(*inner, effectsOf(module, code)))
      return nullptr;
    Op *fused = block->ops.emplace_back(inner);
    fused->type = outer.type;
    llvm::SaveAndRestore inRule(block, &fused->region(ruleOf(*fused).replacement));

    Substitution onSeq;
    Op *map = block->ops.emplace_back(onSeq.copyHead(module, outer));
    map->operands = {block->result};
    map->type = code.result->type;
    map->parameters.front()->type = block->result->type;
    for (Value *parameter : map->parameters)
      if (parameter->type->is(Type::Kind::Position))
        parameter->type = types.position(Topology::seq());
    for (const Block &original : outer.regions)
      map->regions.push_back(region([&] { return onSeq.copyInto(*this, original); }));
    block->result = map;
    return fused;
  }

  Function &function;
  bool onlyEmitting;
  std::size_t room, copied = 0;
  Timeline timeline;
  /// The consumer.
  const Op *inHand = nullptr;
  bool isInArm = false;
  llvm::DenseMap<const Value *, std::size_t> useCounts;
  llvm::DenseSet<const Op *> seen;
  bool changed = false;
};

void fuseAll(Module &module, bool onlyEmitting, Ceilings &ceilings) {
  inferEffects(module);
  for (Function *function : module.functions) {
    const std::size_t largest =
        ceilings.try_emplace(function, baseRoom + roomPerOperation * weightOf(function->body))
            .first->second;
    auto room = [&] { return largest - std::min(largest, weightOf(function->body)); };
    std::size_t rounds =
        std::clamp(maxCopied / (1 + sizeOf(function->body)), leastRounds, mostRounds);
    while (rounds-- > 0 && Fuser(module, *function, onlyEmitting, room()).run())
      Simplifier(module).simplify(*function);
  }
  module.functions = reachableFunctions(module);
}

} // namespace

void fuse(Module &module) {
  Ceilings ceilings;
  fuseAll(module, false, ceilings);
}

void fuseEmittingFolds(Module &module, Ceilings &ceilings) { fuseAll(module, true, ceilings); }

} // namespace mgs::ir
