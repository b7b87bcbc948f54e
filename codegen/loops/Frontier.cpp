#include "codegen/loops/Frontier.h"

namespace mgs::codegen {
namespace {

constexpr std::uint64_t full = UINT64_MAX;

Value *entriesFor(Space &space, bool twice) {
  return space.code.CreateShl(space.size, twice ? 1 : 0);
}

llvm::Type *countTypeFor(Space &space) {
  bool hasFewNeighbors = space.topology.rank > 0 && space.topology.comma.size() < 256;
  return space.code.getIntNTy(hasFewNeighbors ? 8 : 32);
}

} // namespace

Frontier::Frontier(Space &space, bool twice)
    : c(space.code), positions(c, entriesFor(space, twice), c.getInt32Ty()),
      childCounts(c, entriesFor(space, twice), countTypeFor(space)),
      seen(c, space.size, c.getIntNTy(twice ? 32 : 8)), tail(c, c.integer(0)) {
  if (twice)
    labels.emplace(c, entriesFor(space, twice), c.getInt32Ty());
}

void Frontier::restart(Value *position) const {
  c.forRange(*tail, [&](Value *entry) { seen.set(positionOf(entry), std::uint64_t{0}); });
  positions.set(c.integer(0), position);
  seen.set(position, full);
  tail.set(c.integer(1));
}

Value *Frontier::positionOf(Value *entry) const {
  return c.CreateZExt(positions.get(entry), c.getInt64Ty());
}

Value *Frontier::labelFor(Value *parent, Value *position) const {
  return c.CreateSelect(c.isZero(parent), c.CreateTrunc(c.add(position, 1), c.getInt32Ty()),
                        labels->get(parent));
}

Value *Frontier::isStale(Value *parent, Value *position) const {
  Value *state = seen.get(position);
  if (!labels)
    return c.CreateIsNotNull(state);
  return c.CreateOr(c.CreateIsNeg(state), c.CreateICmpEQ(state, labelFor(parent, position)));
}

void Frontier::add(Value *parent, Value *position) const {
  if (labels) {
    Value *label = labelFor(parent, position);
    labels->set(*tail, label);
    seen.set(position, c.CreateSelect(c.isZero(seen.get(position)), label, c.getInt32(UINT32_MAX)));
  } else {
    seen.set(position, full);
  }
  positions.set(*tail, position);
  tail.increment();
}

void Frontier::close(Value *entry, Value *firstChild) const {
  childCounts.set(entry, c.subtract(*tail, firstChild));
}

void Frontier::walkBack(Value *entry, Value *firstChild,
                        llvm::function_ref<void(Value *)> visit) const {
  Variable parent(c, entry);
  Variable childrenBegin(c, firstChild);
  c.loop([&](Label root) {
    Value *child = *parent;
    c.jumpIf(c.isZero(child), root);
    visit(positionOf(child));
    c.loop([&](Label found) {
      parent.increment(-1);
      childrenBegin.set(
          c.subtract(*childrenBegin, c.CreateZExt(childCounts.get(*parent), c.getInt64Ty())));
      c.jumpIf(c.CreateICmpSLE(*childrenBegin, child), found);
    });
  });
}

void Frontier::free() const {
  for (const Scratch *array : {&positions, &childCounts, &seen})
    array->free();
  if (labels)
    labels->free();
}

} // namespace mgs::codegen
