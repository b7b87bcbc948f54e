#include "codegen/topology/Space.h"

namespace mgs::codegen {
namespace {

class PositionwiseReplacer : public Replacer {
public:
  PositionwiseReplacer(Space &space, const ir::Type *result)
      : code(space.code), output(space.newLike(result), space.size),
        cells(elementsOfNew(code, result->content(), output.collection)) {}

  /// A `check_length` comes before the values, so there is one for each position.
  void replace(const Path &path, llvm::function_ref<void(Sink)> produce) override {
    Variable step(code, code.integer(0));
    produce([&](FieldsRef value) {
      cells.store(path.at(code, *step), value);
      step.increment();
    });
  }

  View finish() override { return output; }

private:
  Code &code;
  View output;
  Array cells;
};

} // namespace

Position::Position(FieldsRef fields) : index(fields.front()) {
  for (std::size_t next = 1; next < fields.size(); next += 2)
    axes.push_back({fields[next], fields[next + 1]});
}

Fields Position::fields() const {
  Fields all{index};
  for (const Axis &axis : axes)
    all.append({axis.coordinate, axis.isInside});
  return all;
}

Value *Path::at(Code &code, Value *step) const {
  return code.load(code.getInt64Ty(), code.element(indices, step, 8), Memory::Scratch);
}

std::unique_ptr<Space> Space::of(Code &code, const ir::Type *type, View view) {
  switch (type->topology->kind) {
  case Topology::Kind::Seq: return newSeqSpace(code, type, view);
  case Topology::Kind::Set:
  case Topology::Kind::Bag: return newSetOrBagSpace(code, type, view);
  case Topology::Kind::Lattice: return newLatticeSpace(code, type, view);
  case Topology::Kind::Graph: break;
  }
  return newGraphSpace(code, type, view);
}

Fields Space::copyOfElement(Value *index) const {
  Fields element = elements.load(index);
  code.retain(elements.layout, element);
  return element;
}

void Space::forEachPosition(llvm::function_ref<void(const Position &)> visit) {
  code.forRange(size, [&](Value *index) { visit(positionAt(index)); });
}

Step Space::step(const Position & /*from*/, const Offset & /*offset*/) {
  llvm_unreachable("the topology has no directions");
}

Step Space::stepBack(const Position &to, Offset offset) {
  llvm::transform(offset, offset.begin(), std::negate());
  return step(to, offset);
}

Value *Space::newLike(const ir::Type *result) {
  Value *description = code.unit.describeElements(result->content());
  if (topology.hasFixedShape())
    return code.call(MGS_RUNTIME(mgs_new_shaped), {description, shapeOf(code, view)});
  return code.call(MGS_RUNTIME(mgs_new_collection), {description, size});
}

std::unique_ptr<Replacer> newPositionwiseReplacer(Space &space, const ir::Type *result) {
  return std::make_unique<PositionwiseReplacer>(space, result);
}

} // namespace mgs::codegen
