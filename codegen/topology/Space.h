// A topology, as code generation sees it: positions, neighbours and replacement.
// The matching loops are written against this, or against `Box` if they need fixed offsets.
#pragma once

#include "codegen/Arrays.h"

namespace mgs::codegen {

struct Position {
  struct Axis {
    Value *coordinate;
    /// True where the rule cannot reach an edge along this axis. It is a constant in the interior
    /// of a stencil, and then no test is generated.
    Value *isInside;
  };

  /// In the collection's order.
  Value *index;
  llvm::SmallVector<Axis, Topology::maxRank> axes = {};

  explicit Position(Value *index) : index(index) {}
  explicit Position(FieldsRef fields);
  Fields fields() const;
};

struct Step {
  Value *exists;
  /// Even where there is no neighbour, a direction leads to some position that is safe to read.
  Position position;
};

/// The positions of an occurrence, in order.
struct Path {
  Value *length;
  /// An array of `length` indices.
  Value *indices;

  Value *at(Code &code, Value *step) const;
};

/// Gathers the replacements of occurrences, which may come in any order.
class Replacer {
public:
  Replacer() = default;
  Replacer(const Replacer &) = delete;
  Replacer &operator=(const Replacer &) = delete;
  virtual ~Replacer() = default;

  /// `produce` passes each value of the replacement to the sink that it is given.
  virtual void replace(const Path &path, llvm::function_ref<void(Sink)> produce) = 0;
  /// Every position must have been replaced.
  virtual View finish() = 0;
};

/// One collection, while code is being generated for it. It must have no vacated cells.
class Space {
public:
  static std::unique_ptr<Space> of(Code &code, const ir::Type *type, View view);

  Space(Code &code, const ir::Type *type, View view)
      : code(code), topology(*type->topology), view(view), size(view.size),
        elements(elementsOf(code, type, view)) {}
  Space(const Space &) = delete;
  Space &operator=(const Space &) = delete;
  virtual ~Space() = default;

  Code &code;
  const Topology &topology;
  const View view;
  Value *const size;
  const Array elements;

  /// The element, with a reference of its own to whatever it holds.
  Fields copyOfElement(Value *index) const;

  virtual Position positionAt(Value *index) { return Position(index); }
  virtual void forEachPosition(llvm::function_ref<void(const Position &)> visit);

  /// Comes before any question about candidates.
  virtual void prepareCandidates() {}
  /// What a comma offers, in order. The position that it starts from may be among them.
  virtual Value *candidateCount(const Position &from) = 0;
  virtual Step candidate(const Position &from, Value *number) = 0;
  /// The positions whose comma offers `to`, which are as many as its own candidates.
  virtual Step candidateBack(const Position &to, Value *number) { return candidate(to, number); }

  /// Only for topologies that have directions.
  virtual Step step(const Position &from, const Offset &offset);
  /// The position from which a step by that offset leads to `to`.
  Step stepBack(const Position &to, Offset offset);
  virtual void forEachNeighbor(const Position &of, bool moore,
                               llvm::function_ref<void(Value *index)> visit) = 0;

  /// `result` is the type of the collection to be made.
  virtual std::unique_ptr<Replacer> newReplacer(const ir::Type *result) = 0;
  /// A collection with room for one value at each position.
  Value *newLike(const ir::Type *result);
  /// Consumes values that are in the order of the positions that they replace.
  virtual View arrange(const ir::Type * /*result*/, View values) { return values; }
};

// One for each kind of topology, each in a file of its own.
std::unique_ptr<Space> newSeqSpace(Code &code, const ir::Type *type, View view);
std::unique_ptr<Space> newSetOrBagSpace(Code &code, const ir::Type *type, View view);
std::unique_ptr<Space> newLatticeSpace(Code &code, const ir::Type *type, View view);
std::unique_ptr<Space> newGraphSpace(Code &code, const ir::Type *type, View view);

/// For a fixed shape, where the k-th value goes to the k-th position of the path.
std::unique_ptr<Replacer> newPositionwiseReplacer(Space &space, const ir::Type *result);

} // namespace mgs::codegen
