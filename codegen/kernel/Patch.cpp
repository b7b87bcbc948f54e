#include "codegen/kernel/Patch.h"

namespace mgs::codegen {

Patch::Patch(Emitter &emitter, const Kernel &kernel, unsigned lanes, Value *record)
    : e(emitter), kernel(kernel), lanes(lanes), record(record) {
  for (std::size_t axis = 0; axis < kernel.rank; ++axis) {
    extents.push_back(perAxis(MGS_MEMBER(Patch, extents), axis));
    margins.push_back(perAxis(MGS_MEMBER(Patch, margins), axis));
    strides.push_back(perAxis(MGS_MEMBER(Patch, strides), axis));
  }
  auto plane = [&](Member list, std::size_t index) {
    return e.load(e.getPtrTy(), e.offset(e.read(record, list), 8 * index), Memory::Header);
  };
  for (auto [index, input] : llvm::enumerate(kernel.inputs))
    if (input.isLive)
      inputs.emplace(index, plane(MGS_MEMBER(Patch, inputs), inputs.size()));
  for (const ir::kernel::Output &output : kernel.outputs)
    if (!output.kept)
      outputs.push_back(plane(MGS_MEMBER(Patch, outputs), outputs.size()));
}

Value *Patch::perAxis(Member member, std::size_t axis) const {
  return e.read(e.offset(record, 8 * axis), member);
}

Value *Patch::total(std::size_t index) const {
  return e.offset(e.read(record, MGS_MEMBER(Patch, totals)), 8 * index);
}

Value *Patch::rowAt(FieldsRef offsets) const {
  Value *start = e.integer(0);
  for (std::size_t axis = 0; axis + 1 < kernel.rank; ++axis) {
    Value *row =
        offsets.empty() ? coordinates[axis] : e.CreateAdd(coordinates[axis], offsets[axis]);
    start = e.CreateAdd(start, e.CreateMul(row, strides[axis]));
  }
  return start;
}

Value *Patch::position() const {
  Value *index = coordinates.front();
  for (std::size_t axis = 1; axis < kernel.rank; ++axis)
    index = e.CreateAdd(e.CreateMul(index, extents[axis]), coordinates[axis]);
  return index;
}

Value *Patch::reachOn(std::size_t axis) const {
  const bool varies = kernel.hasLive(
      [&](const Node &node) { return node.is(Kind::Reach) && std::cmp_equal(node.number, axis); });
  return varies ? margins[axis] : e.integer(kernel.margin(axis));
}

void Patch::forEachRow(Code::Action body) {
  const std::size_t axis = coordinates.size();
  if (axis + 1 == kernel.rank) {
    body();
    return;
  }
  e.forRange(axis == 0 ? e.read(record, MGS_MEMBER(Patch, firstLayer)) : e.integer(0),
             axis == 0 ? e.read(record, MGS_MEMBER(Patch, endLayer)) : extents[axis],
             [&](Value *coordinate) {
               coordinates.push_back(coordinate);
               forEachRow(body);
               coordinates.pop_back();
             });
}

void Patch::forEachVector(bool splitsInterior, Code::Action body, Code::Action beginRow) {
  Value *first = e.read(record, MGS_MEMBER(Patch, firstColumn));
  Value *end = e.read(record, MGS_MEMBER(Patch, endColumn));
  const std::size_t last = kernel.rank - 1;
  Value *interiorEnd =
      e.min(end, e.add(e.subtract(extents.back(), reachOn(last)), 1 - std::int64_t{lanes}));
  forEachRow([&] {
    Value *isInnerRow = e.getTrue();
    for (auto [axis, coordinate] : llvm::enumerate(coordinates))
      isInnerRow = e.CreateAnd({isInnerRow, e.CreateICmpSGE(coordinate, reachOn(axis)),
                                e.CreateICmpSLT(e.add(coordinate, reachOn(axis)), extents[axis])});
    if (beginRow) {
      coordinates.push_back(first);
      beginRow();
      coordinates.pop_back();
    }
    const Variable next(e, first);
    auto sweepOne = [&](bool inside) {
      isInterior = inside;
      coordinates.push_back(*next);
      body();
      coordinates.pop_back();
      next.increment(lanes);
    };
    e.loop([&](Label rowEnd) {
      if (splitsInterior)
        e.when(e.CreateAnd({isInnerRow, e.CreateICmpSGE(*next, reachOn(last)),
                            e.CreateICmpSLT(*next, interiorEnd)}),
               [&] {
                 e.loop([&](Label rim) {
                   sweepOne(true);
                   e.jumpUnless(e.CreateICmpSLT(*next, interiorEnd), rim);
                 });
                 e.jumpUnless(e.CreateICmpSLT(*next, end), rowEnd);
               });
      sweepOne(false);
      e.jumpUnless(e.CreateICmpSLT(*next, end), rowEnd);
    });
  });
}

unsigned lanesOf(const Kernel &kernel, const Target &target) {
  constexpr unsigned mostLanes = 64;
  if (kernel.circuit)
    return 8 * target.vectorBytes;
  // How many varying nodes have lanes of each size, in bytes.
  std::map<unsigned, unsigned, std::greater<>> counts;
  unsigned all = 0;
  bool waits = false;
  for (const Node &node : kernel.nodes) {
    if (!node.isLive || !node.isVarying)
      continue;
    // Calls cost more than anything around them, and have some cost for each vector too.
    if (node.is(Kind::Call) && isUsuallyTrue(kernel, node.operands.front()))
      return target.vectorBytes;
    waits |= node.is(Kind::Loop) || node.isSequential;
    if (node.sort == Sort::None || (node.sort == Sort::Bool && !node.is(Kind::Load)))
      continue;
    ++counts[node.sort == Sort::Int || node.sort == Sort::Bool ? node.range.laneBits() / 8 : 8];
    ++all;
  }
  unsigned bytes = counts.empty() ? 1 : counts.begin()->first;
  // The widest nodes may take two registers each, if enough of the others gain by it.
  if (counts.size() > 1 && 4 * counts.begin()->second <= 3 * all)
    bytes /= 2;
  // Each turn of a loop waits for the one before, so it needs other vectors to work on meanwhile.
  constexpr unsigned vectorsInFlight = 4;
  return std::min(target.vectorBytes / bytes * (waits ? vectorsInFlight : 1), mostLanes);
}

} // namespace mgs::codegen
