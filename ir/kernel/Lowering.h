// Runs regions on nodes in place of values. Shared by the files of this folder only.
#pragma once

#include "ir/kernel/Builder.h"
#include "ir/kernel/Lower.h"

namespace mgs::ir::kernel {

/// A short sequence, such as the neighbours, is a list of slots and takes no memory.
using List = std::vector<Slot>;

/// What a value is in a kernel. A constant sequence has both forms.
struct Symbol {
  std::optional<Ids> fields = Ids();
  std::optional<List> list = {};
};

/// The lanes that reach the code in hand.
struct Mask {
  /// The conditions that are decided before the sweep, and the others.
  Id setup, rest;
  /// The conditions that are known to hold there.
  Ids facts = {};
};

/// Thrown when code cannot be lowered.
struct Obstacle {
  std::string reason;
};

/// The obstacle "`OPERATION` at PLACE PROBLEM".
[[noreturn]] void giveUp(const Op &op, std::string_view problem);

class Lowering : public Builder {
public:
  /// `self` may be null.
  Lowering(Kernel &kernel, const Value *self, const Assumptions &assumptions);

  FieldTable fieldTable;
  Mask mask;
  /// Where `emit` adds its value.
  List *sink = nullptr;

  // LowerRegions.cpp
  /// Gives nothing if the block always fails, or goes on to another turn of a loop.
  std::optional<Symbol> lower(const Block &block);
  void bind(const Value *value, Symbol symbol) { symbols[value] = std::move(symbol); }
  Ids fieldsOf(const Value *value);
  Id scalarOf(const Value *value) { return fieldsOf(value).front(); }
  /// A node for each field of `like.value`, or of `type`.
  Ids forEachField(const Type *type, Node like);
  Ids zerosOf(const Type *type);
  Id active() { return both(mask.setup, mask.rest); }
  /// Runs `body` for the lanes in which the condition holds too.
  void under(Id condition, llvm::function_ref<void()> body);
  /// Gives up, at run time, if the condition is false in an active lane.
  void require(Id condition);
  Ids blend(Id condition, const Ids &whenTrue, const Ids &whenFalse);

  // LowerLists.cpp
  /// The values that a right side emits.
  List emittedBy(const Block &replacement);
  /// The element that `index` others come before.
  Ids elementOf(const List &list, Id index, const Type *type);
  Id sizeOf(const List &list);

  // LowerCells.cpp
  /// Makes a parameter stand for the position at an offset from the one that is swept.
  void bindPosition(const Value *position, const Offset &offset);
  Id coordinate(std::size_t axis, std::int64_t offset);
  Id extent(std::size_t axis);
  Id exists(const Offset &offset);
  Ids cellAt(const Offset &offset);

private:
  /// A coordinate that is the swept one plus something that is the same in every lane.
  struct Shift {
    std::size_t axis;
    Id offset;
    /// What it is taken modulo, and what must not be negative for that to be a wrapping.
    std::optional<Id> modulus = {}, slack = {};
    /// Whether it wraps even if that is negative.
    bool isSignless = false;
  };

  /// An int as a sum.
  struct Terms {
    Ids varying = {}, added = {}, subtracted = {};
  };

  // LowerRegions.cpp
  Symbol symbolOf(const Value *value);
  Symbol lower(const Op &op);
  Ids arithmetic(const Op &op);
  std::optional<Ids> data(const Op &op);
  Symbol branch(const Op &op);
  void learn(Id condition, bool holds);
  bool isImplied(Id condition) const;
  Symbol laneByLane(const Op &op);
  /// The mask for reading memory at these operands.
  Id maskFor(const Ids &operands);

  // LowerLoops.cpp
  Symbol lowerLoop(const Op &loop);
  Symbol unroll(const Op &loop);
  void lowerContinue(const Op &op);

  // LowerLists.cpp
  std::optional<Symbol> onLists(const Op &op);
  Symbol literal(const Op &op);
  Symbol fold(const Op &op);
  Symbol foldInLoop(const Op &op, Id count, llvm::function_ref<Ids(Id turn)> element);
  Symbol foldStep(const Op &op, const Symbol &total, const Ids &element);
  Symbol blend(Id condition, const Symbol &whenTrue, const Symbol &whenFalse, const Op &op);
  /// Makes one list of those of arms that exclude each other.
  void merge(List &list, const List &other, Id otherIsChosen);

  // LowerCells.cpp
  std::optional<Symbol> onCells(const Op &op);
  std::optional<Symbol> onPosition(const Op &op);
  List neighborhood(const Offset &centre, llvm::ArrayRef<Offset> offsets);
  Ids gather(const Value *collection, Id index);
  Ids gatherCell(const Op &op);
  Ids load(std::size_t source, const Ids &offsets, bool wraps);
  std::optional<std::size_t> sourceOf(const Value *collection);
  bool isSelf(const Value *box);
  Id extentOf(const Value *box, std::size_t axis);
  Id indexAt(const Offset &offset);
  Id inside(std::size_t axis, Id offset);
  Id reach(std::size_t axis, Id offset);
  void collect(Id value, bool isAdded, Terms &terms) const;
  /// A coordinate on an earlier axis does, although it is the same in every lane.
  bool dependsOnPosition(Id value) const;
  Id sumOf(const Terms &terms);
  std::optional<Shift> anyShiftOf(Id value, std::size_t axis);
  std::optional<Shift> shiftOf(Id value, std::size_t axis);
  /// Checks what it takes for the shift to be an offset in the box.
  Id offsetOf(const Shift &shift);
  Id remainder(Id dividend, Id divisor);

  const Value *self;
  const Assumptions &assumptions;
  llvm::DenseMap<const Value *, Symbol> symbols;
  llvm::DenseMap<const Value *, Offset> positions;
  /// What the conditions around the code in hand say about ints.
  std::map<Id, Range> bounds;
  mutable std::map<Id, bool> positional;
  /// For each loop that is being written out, the lanes that go on, and their next values.
  std::map<const Op *, Slot> nextTurns;
};

// LowerPaths.cpp
/// The new element at the swept position, under rules of several elements.
Ids lowerPaths(Module &module, Lowering &lowering, const Op &trans);

/// The values that a rule gives, one for each of its items.
std::vector<Ids> valuesOf(Lowering &lowering, const Op &trans, const Rule &rule);

// Reductions.cpp
/// Finds out how each field of a total is combined with an element.
std::vector<Reduction> findReductions(Builder &builder, const Ids &initial, const Ids &totals,
                                      const Ids &next);

} // namespace mgs::ir::kernel
