#include "codegen/strategies/Stores.h"

#include "codegen/Order.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {
namespace {

Value *indexOf(const Course &course, const ir::Item &item) {
  return course.e.scalarOf(course.trans.parameter(item.position));
}

/// For rules that keep their length: the collection's own array, once nothing else refers to it.
class ArrayStore : public Store {
public:
  explicit ArrayStore(const Course &course)
      : course(course), e(course.e), content(course.trans.type->content()),
        view(unshare(e, content, course.initial)), cells(elementsOf(e, course.trans.type, view)),
        changes{e, indexLayout, e.stackBytes(8 * course.longestPattern())} {}

  std::unique_ptr<Space> newSpace() override { return Space::of(e, course.trans.type, view); }
  Value *hasOutgrown(const Space & /*space*/) override { return e.getFalse(); }
  Value *isOccupied(Value * /*index*/) override { return e.getTrue(); }

  Value *replace(const ir::Rule &rule) override {
    // The right side reads the collection as it was, so nothing is written until it is done.
    Array staged{e, cells.layout, e.stackBytes(cells.layout.size * rule.items.size())};
    Variable stagedCount(e, e.integer(0));
    e.emitReplacement(course.trans.region(rule.replacement), [&](FieldsRef value) {
      staged.store(*stagedCount, value);
      stagedCount.increment();
    });

    Value *changeCount = e.integer(0);
    for (auto [step, item] : llvm::enumerate(rule.items)) {
      Value *index = indexOf(course, item);
      Fields before = cells.load(index);
      Fields after = staged.load(e.getInt64(step));
      changes.store(changeCount, index);
      changeCount = e.add(changeCount, e.CreateZExt(mayDiffer(before, after), e.getInt64Ty()));
      cells.store(index, after);
      e.release(cells.layout, before);
    }
    return changeCount;
  }

  Value *changedPosition(Value *number) override { return changes.load(number).front(); }
  View lend() override { return view; }
  View finish() override { return view; }

private:
  /// Values on the heap may be large, and are compared only where `fixpoint` must know.
  Value *mayDiffer(FieldsRef a, FieldsRef b) const {
    if (content->holdsReferences() && !course.op.is(ir::Opcode::Fixpoint))
      return e.getTrue();
    return e.CreateNot(emitSame(e, content, a, b));
  }

  const Course &course;
  Emitter &e;
  const ir::Type *content;
  const Layout indexLayout{{{e.getInt64Ty()}}};
  View view;
  Array cells, changes;
};

Value *loadIndex(Code &code, Value *array, Value *index) {
  return code.load(code.getInt64Ty(), code.element(array, index, 8), Memory::Scratch);
}

Value *holdsElement(Code &code, Value *strand, Value *slot) {
  Value *next = loadIndex(code, code.read(strand, MGS_MEMBER(Strand, next)), slot);
  return code.CreateAnd(code.CreateIsNotNull(slot), code.CreateIsNotNull(next));
}

/// A sequence as the slots of a `Strand`, whose neighbours are found by their links.
class StrandSpace : public Space {
public:
  StrandSpace(Code &code, const ir::Type *type, Value *strand)
      : Space(code, type,
              {code.read(strand, MGS_MEMBER(Strand, slots)),
               code.read(strand, MGS_MEMBER(Strand, capacity))}),
        strand(strand), next(code.read(strand, MGS_MEMBER(Strand, next))),
        previous(code.read(strand, MGS_MEMBER(Strand, previous))) {}

  Position positionAt(Value *index) override {
    Position position(index);
    position.axes.push_back({index, code.getFalse()});
    return position;
  }

  void forEachPosition(llvm::function_ref<void(const Position &)> visit) override {
    code.forRange(size, [&](Value *slot) {
      code.when(holdsElement(code, strand, slot), [&] { visit(positionAt(slot)); });
    });
  }

  Value *candidateCount(const Position & /*from*/) override { return code.integer(1); }
  Step candidate(const Position &from, Value * /*number*/) override { return link(from, true); }
  Step candidateBack(const Position &to, Value * /*number*/) override { return link(to, false); }
  Step step(const Position &from, const Offset &offset) override {
    const bool rightwards = offset.front() > 0;
    Step reached = link(from, rightwards);
    // A link past the end stays where it is, so the later ones do not exist either.
    for (std::int64_t taken = 1; taken < std::abs(offset.front()); ++taken)
      reached = link(reached.position, rightwards);
    return reached;
  }

  void forEachNeighbor(const Position &of, bool /*moore*/,
                       llvm::function_ref<void(Value *)> visit) override {
    for (bool rightwards : {false, true}) {
      Step neighbor = link(of, rightwards);
      code.when(neighbor.exists, [&] { visit(neighbor.position.index); });
    }
  }

  std::unique_ptr<Replacer> newReplacer(const ir::Type * /*result*/) override {
    llvm_unreachable("a strand is changed in place");
  }

private:
  Step link(const Position &from, bool rightwards) {
    Value *slot = loadIndex(code, rightwards ? next : previous, from.index);
    Value *exists = code.CreateICmpNE(slot, rightwards ? code.add(size, -1) : code.integer(0));
    return {exists, positionAt(code.CreateSelect(exists, slot, from.index))};
  }

  Value *strand, *next, *previous;
};

/// For a sequence whose length changes.
class StrandStore : public Store {
public:
  explicit StrandStore(const Course &course)
      : course(course), e(course.e), content(course.trans.type->content()),
        strand(e.call(MGS_RUNTIME(mgs_strand_open), {course.initial.collection, course.initial.size,
                                                     e.unit.describeElements(content)})) {}

  std::unique_ptr<Space> newSpace() override {
    return std::make_unique<StrandSpace>(e, course.trans.type, strand);
  }

  Value *hasOutgrown(const Space &space) override {
    return e.CreateICmpNE(e.read(strand, MGS_MEMBER(Strand, capacity)), space.size);
  }

  Value *isOccupied(Value *index) override { return holdsElement(e, strand, index); }

  Value *replace(const ir::Rule &rule) override {
    e.emitReplacement(course.trans.region(rule.replacement), [&](FieldsRef value) {
      e.call(MGS_RUNTIME(mgs_strand_stage), {strand, e.spill(e.layoutOf(content), value)});
    });
    e.call(MGS_RUNTIME(mgs_strand_splice),
           {strand, indexOf(course, rule.items.front()), indexOf(course, rule.items.back())});
    return e.read(strand, MGS_MEMBER(Strand, changeCount));
  }

  Value *changedPosition(Value *number) override {
    return loadIndex(e, e.read(strand, MGS_MEMBER(Strand, changes)), number);
  }

  View lend() override {
    return {llvm::ConstantPointerNull::get(e.getPtrTy()), e.read(strand, MGS_MEMBER(Strand, size))};
  }

  View finish() override { return e.call(MGS_RUNTIME(mgs_strand_close), strand); }

private:
  const Course &course;
  Emitter &e;
  const ir::Type *content;
  Value *strand;
};

} // namespace

std::unique_ptr<Store> newStore(const Course &course) {
  if (keepsLength(course.trans))
    return std::make_unique<ArrayStore>(course);
  return std::make_unique<StrandStore>(course);
}

} // namespace mgs::codegen
