// One rule of two neighbours in a row, such as the swap of a sort, up to 64 pairs at a time.
//
// The guards are evaluated for every pair of the block, into a bit each. Going from left to right,
// a pair is selected unless the one before it was, so of each run of set bits the first, third and
// so on are selected. An addition finds them all: a carry from the start of a run clears just that
// run, which tells apart the runs that start at even and at odd places.
#include "codegen/Order.h"
#include "codegen/loops/Lanes.h"
#include "codegen/loops/Loops.h"
#include "codegen/topology/Box.h"
#include "ir/analysis/RuleFacts.h"

#include <llvm/Analysis/VectorUtils.h>

namespace mgs::codegen {
namespace {

Value *selectGreedily(Code &c, Value *possible) {
  Value *evenPlaces = c.getInt64(0x5555'5555'5555'5555);
  Value *runStarts = c.CreateAnd(possible, c.CreateNot(c.CreateShl(possible, 1)));
  Value *carried = c.CreateAdd(possible, c.CreateAnd(runStarts, evenPlaces));
  // Within a run, `carried` is now clear exactly if the run starts at an even place.
  return c.CreateAnd(possible, c.CreateXor(carried, evenPlaces));
}

class Pairs {
public:
  explicit Pairs(const Application &application)
      : application(application), e(application.e), trans(application.trans),
        rule(application.rules.front()), elements(application.space->elements),
        count(Lanes::countFor(e, trans.type->content())), block(std::min(64U, 8 * count)),
        left(forcedStep(application.space->topology, rule.items[1])->back() > 0 ? 0 : 1),
        spills(e, e.integer(0)), spilt(e, spreadZeros()) {}

  void rewriteRow(Value *begin, Value *end) {
    std::unique_ptr<Replacer> replacer = application.newReplacer();
    Path path{e.integer(2), e.stackBytes(2 * sizeof(std::int64_t))};
    Variable next(e, rewriteBlocks(begin, end));
    e.loop([&](Label exit) {
      Value *index = *next;
      next.increment();
      e.jumpUnless(e.CreateICmpSLT(*next, end), exit);
      e.escapable([&](Label reject) {
        for (auto [step, item] : llvm::enumerate(rule.items)) {
          Value *at = step == left ? index : *next;
          e.store(at, e.element(path.indices, e.getInt64(step), sizeof(std::int64_t)),
                  Memory::Scratch);
          e.bind(trans.parameter(item.element), elements.load(at));
          e.jumpUnless(e.emit(trans.region(item.guard)).front(), reject);
        }
        replacer->replace(
            path, [&](Sink sink) { e.emitReplacement(trans.region(rule.replacement), sink); });
        next.increment();
      });
    });
  }

private:
  /// Gives the index at which the pairs that do not fill a block begin.

  Value *rewriteBlocks(Value *begin, Value *end) {
    spills.set(e.integer(0));
    Variable next(e, begin);
    e.loop([&](Label exit) {
      Value *first = *next;
      e.jumpUnless(e.CreateICmpSLT(e.add(first, block), end), exit);
      Value *starts = selectGreedily(e, e.CreateAnd(guards(first), e.CreateNot(*spills)));
      Value *seconds = e.CreateOr(e.CreateShl(starts, 1), *spills);
      e.when(e.CreateIsNotNull(e.CreateOr(starts, seconds)),
             [&] { replace(first, starts, seconds); });
      spills.set(e.CreateLShr(starts, block - 1));
      next.increment(block);
    });
    e.when(e.CreateIsNotNull(*spills), [&] {
      Fields value = spilt.get();
      for (Value *&field : value)
        field = e.CreateExtractElement(field, count - 1);
      application.noteChange([&] {
        return e.CreateNot(emitSame(e, trans.type->content(), elements.load(*next), value));
      });
      elements.store(*next, value);
    });
    return e.add(*next, *spills);
  }

  Fields spreadZeros() {
    Fields zeros = Code::zeros(elements.layout);
    for (Value *&field : zeros)
      field = e.CreateVectorSplat(count, field);
    return zeros;
  }

  /// Gives the first elements.
  Fields bindPairs(Lanes &lanes, Value *index) {
    Fields firsts = lanes.load(elements, index);
    e.bind(trans.parameter(rule.items[left].element), firsts);
    e.bind(trans.parameter(rule.items[1 - left].element), lanes.load(elements, e.add(index, 1)));
    return firsts;
  }

  Value *guards(Value *first) {
    Fields masks;
    for (unsigned lane = 0; lane < block; lane += count) {
      Lanes lanes(e, count);
      bindPairs(lanes, e.add(first, lane));
      for (const ir::Item &item : rule.items)
        lanes.active = e.CreateAnd(lanes.spread(lanes.evaluate(trans.region(item.guard)).front()),
                                   lanes.active);
      masks.push_back(lanes.active);
    }
    Value *all = masks.size() == 1 ? masks.front() : llvm::concatenateVectors(e, masks);
    return e.CreateZExt(e.CreateBitCast(all, e.getIntNTy(block)), e.getInt64Ty());
  }

  /// A vector's second elements are loaded before the next vector is stored, so it can be in place.
  void replace(Value *first, Value *starts, Value *seconds) {

    std::vector<std::pair<Fields, Fields>> changes;
    for (unsigned lane = 0; lane < block; lane += count) {
      Lanes lanes(e, count);
      auto maskOf = [&](Value *bits) {
        return e.CreateBitCast(e.CreateTrunc(e.CreateLShr(bits, lane), e.getIntNTy(count)),
                               lanes.failed->getType());
      };
      Fields old = bindPairs(lanes, e.add(first, lane));
      lanes.active = maskOf(starts);
      lanes.evaluate(trans.region(rule.replacement));
      Fields value = old;
      for (auto [field, forFirst, forSecond, earlier] : llvm::zip_equal(
               value, lanes.slots[left].value, lanes.slots[1 - left].value, spilt.get())) {
        Value *shifted = e.CreateShuffleVector(earlier, forSecond,
                                               llvm::createSequentialMask(count - 1, count, 0));
        field =
            e.CreateSelect(lanes.active, forFirst, e.CreateSelect(maskOf(seconds), shifted, field));
      }
      spilt.set(lanes.slots[1 - left].value);
      lanes.store(elements, e.add(first, lane), value);
      changes.emplace_back(old, value);
    }
    application.noteChange([&] {
      Lanes lanes(e, count);
      Value *same = lanes.active;
      for (const auto &[old, value] : changes)
        same = e.CreateAnd(emitSame(e, trans.type->content(), old, value), same);
      return lanes.any(e.CreateNot(same));
    });
  }

  const Application &application;
  Emitter &e;
  const ir::Op &trans;
  const ir::Rule &rule;
  const Array &elements;
  unsigned count, block;
  /// The item that lies on the left. Pairs are met in the same order whichever it is.
  std::size_t left;
  /// 1 if the last pair of a block reaches into the next.
  Variable spills;
  /// The second values of the last vector of pairs.
  Variable spilt;
};

} // namespace

View emitPairs(const Application &application) {
  Emitter &e = application.e;
  auto &box = static_cast<Box &>(*application.space);
  auto byRows = [&] {
    Pairs pairs(application);
    box.forEachRow(e.integer(0), box.extents.front(), [&](const Position &row) {
      pairs.rewriteRow(row.index, e.add(row.index, box.extents.back()));
    });
    return Fields();
  };
  // On a torus the two ends of a row compete, which the masks do not show.
  e.choose(box.wraps, [&] { return emitSearch(application), Fields(); }, byRows);
  return box.view;
}

} // namespace mgs::codegen
