// Guesses the range of each int field of each lattice, by running the kernels on ranges until
// nothing grows. The runtime checks every guess, so a wrong one costs only time.
#include "ir/analysis/Origins.h"
#include "ir/plan/KernelPlan.h"

#include <llvm/ADT/MapVector.h>

namespace mgs::ir {
namespace {

using kernel::Kernel;
using kernel::Range;

constexpr Guess unseen{{0, 1}, false};

Guess join(const std::optional<Guess> &a, const Guess &b) {
  return a ? Guess{a->range.unitedWith(b.range), a->isCertain && b.isCertain} : b;
}

/// A counter that wraps at a constant is followed exactly, for as long as bit planes could hold it.
Range widened(Range before, Range after) {
  if (after.hasAtMost(32))
    return after;
  auto beyond = [](std::int64_t size) {
    for (std::int64_t limit : {127, 4095, (1 << 27) - 1})
      if (size <= limit)
        return limit;
    return INT64_MAX;
  };
  return {after.least < before.least ? ~beyond(~after.least) : after.least,
          after.greatest > before.greatest ? beyond(after.greatest) : after.greatest};
}

class Guesser {
public:
  explicit Guesser(Module &module) : module(module), origins(module) {}

  void run() {
    forEachKernelPlan(module, [&](Op &op, KernelPlan &plan) {
      for (const kernel::Source &source : plan.variants.front().sources)
        for (const Op *maker : source.value ? origins.of(source.value).makers.getArrayRef()
                                            : llvm::ArrayRef<const Op *>())
          if (maker->is(Opcode::Generate) && !maker->type->content()->holdsReferences())
            makers[maker];
      if (!op.is(Family::Fold))
        makers[&op];
    });
    constexpr int maxRounds = 60, narrowingRounds = 2;
    bool grows = true;
    for (int round = 0; grows && round < maxRounds; ++round)
      grows = revisitAll(true);
    hasSettled = !grows;
    for (int round = 0; round < narrowingRounds; ++round)
      revisitAll(false);
    forEachKernelPlan(module, [&](Op &, KernelPlan &plan) { record(plan); });
  }

private:
  using Field = std::pair<const Value *, std::size_t>;

  struct Maker {
    /// For each field of the result; empty until something is known of what it reads.
    std::vector<Guess> fields;
    /// What it read when it was last run.
    std::optional<std::map<Field, std::optional<Guess>>> seen;
  };

  std::optional<Guess> guessOf(Field field) {
    const Origin &origin = origins.of(field.first);
    std::optional<Guess> guess = origin.mayBeOther ? std::optional(unseen) : std::nullopt;
    for (const Op *op : origin.makers)
      if (auto *maker = makers.find(op); maker == makers.end())
        guess = join(guess, unseen);
      else if (!maker->second.fields.empty())
        guess = join(guess, maker->second.fields[field.second]);
    return guess;
  }

  bool revisitAll(bool widens) {
    bool changed = false;
    for (auto &[op, maker] : makers) {
      auto isCurrent = [&](const auto &read) { return guessOf(read.first) == read.second; };
      const bool wasWidened = !widens && op->plan.kernels && op->plan.kernels->isCyclic;
      if (!maker.seen || wasWidened || !llvm::all_of(*maker.seen, isCurrent))
        changed |= revisit(*op, maker, widens);
    }
    return changed;
  }

  bool revisit(const Op &op, Maker &maker, bool widens) {
    const std::vector<ir::Field> &fields = fieldTable.of(op.type->content());
    auto &seen = maker.seen.emplace();
    if (llvm::none_of(fields,
                      [](const ir::Field &field) { return field.kind == ir::Field::Kind::Int; }))
      return false;
    kernel::Assumptions assumptions{
        .rangeOfInput = [&](const Value *collection, std::size_t field) {
          return (seen[{collection, field}] = guessOf({collection, field})).value_or(unseen).range;
        }};
    const auto outcome = lowerForBoxes(
        module, op, op.plan.kernels ? op.plan.kernels->boxes : std::vector{false}, assumptions);
    if (llvm::any_of(seen, [](const auto &read) { return !read.second; }))
      return false;
    const bool isCertain =
        llvm::all_of(seen, [](const auto &read) { return read.second->isCertain; });

    std::vector<Guess> found(fields.size(), unseen);
    const auto *variants = std::get_if<std::vector<Kernel>>(&outcome);
    for (std::size_t field = 0; variants && field < fields.size(); ++field) {
      std::optional<Guess> guess;
      for (const Kernel &variant : *variants)
        guess = join(guess, {variant.outputs[field].range, isCertain});
      found[field] = *guess;
      if (widens && !maker.fields.empty()) {
        const Guess before = maker.fields[field];
        found[field] = join(before, *guess);
        found[field].range = widened(before.range, found[field].range);
      }
    }
    return found != std::exchange(maker.fields, found);
  }

  void record(KernelPlan &plan) {
    for (const Kernel &variant : plan.variants)
      for (const kernel::Input &input : variant.inputs) {
        const Field field{variant.sources[input.source].value, input.field};
        const bool isInt =
            fieldTable.of(field.first->type->content())[input.field].kind == ir::Field::Kind::Int;
        if (!isInt || !input.isLive)
          continue;
        Guess guess = guessOf(field).value_or(unseen);
        guess.isCertain &= hasSettled;
        plan.inputs[field] = guess;
        for (const Op *maker : origins.of(field.first).makers)
          if (maker->plan.kernels) {
            std::map<std::size_t, Guess> &wanted = maker->plan.kernels->outputs;
            wanted[input.field] =
                wanted.contains(input.field) ? join(wanted[input.field], guess) : guess;
          }
      }
  }

  Module &module;
  Origins origins;
  FieldTable fieldTable;
  llvm::MapVector<const Op *, Maker> makers;
  bool hasSettled = false;
};

} // namespace

void guessRanges(Module &module) { Guesser(module).run(); }

} // namespace mgs::ir
