// Lattices, `grid` among them: boxes of a fixed shape that may wrap.
#include "codegen/topology/Box.h"

namespace mgs::codegen {
namespace {

class Lattice : public Box {
public:
  using Box::Box;

  /// On a small torus two offsets can reach one cell, which a comma offers once.
  void prepareCandidates() override {
    offsets = tableOf(topology.comma);
    repeated = code.stackBytes(topology.comma.size());
    code.call(MGS_RUNTIME(mgs_find_repeated_offsets),
              {shapeOf(code, view), offsets, code.getInt64(topology.comma.size()), repeated});
  }

  Value *candidateCount(const Position & /*from*/) override {
    return code.getInt64(topology.comma.size());
  }

  Step candidate(const Position &from, Value *number) override {
    if (const auto *known = llvm::dyn_cast<llvm::ConstantInt>(number))
      return unlessRepeated(
          number, step(from, topology.directions[topology.comma[known->getZExtValue()]].offset));
    return follow(from, number, offsetIn(offsets, number));
  }

  Step candidateBack(const Position &to, Value *number) override {
    Fields reversed;
    for (Value *distance : offsetIn(offsets, number))
      reversed.push_back(code.CreateNSWNeg(distance));
    return follow(to, number, reversed);
  }

  std::unique_ptr<Replacer> newReplacer(const ir::Type *result) override {
    return newPositionwiseReplacer(*this, result);
  }

private:
  Step follow(const Position &from, Value *number, FieldsRef offset) {
    return unlessRepeated(number, stepBy(from, offset));
  }

  Step unlessRepeated(Value *number, Step step) {
    Value *isRepeat =
        code.load(code.getInt8Ty(), code.element(repeated, number, 1), Memory::Header);
    step.exists = code.CreateAnd(step.exists, code.isZero(isRepeat));
    return step;
  }

  Value *offsets = nullptr;
  Value *repeated = nullptr;
};

} // namespace

std::unique_ptr<Space> newLatticeSpace(Code &code, const ir::Type *type, View view) {
  Value *shape = shapeOf(code, view);
  Fields extents;
  for (std::uint64_t axis = 0; axis < type->topology->rank; ++axis)
    extents.push_back(code.read(code.offset(shape, 8 * axis), MGS_MEMBER(Shape, extents)));
  Value *wraps = code.CreateIsNotNull(code.read(shape, MGS_MEMBER(Shape, wraps)));
  return std::make_unique<Lattice>(code, type, view, extents, wraps);
}

} // namespace mgs::codegen
