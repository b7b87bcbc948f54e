#include "codegen/loops/Tiles.h"

#include "codegen/DebugInfo.h"
#include "ir/Walk.h"

namespace mgs::codegen {
namespace {

/// Every field fits a slot of this size.
constexpr std::uint64_t slotBytes = 8;

} // namespace

TileFunctions::TileFunctions(Emitter &outer, const ir::Op &op, FieldsRef extras)
    : outer(outer), location(op.location), fields(extras), extraCount(extras.size()) {
  for (ir::Value *value : usedInside(op)) {
    captured.push_back(value);
    fields.append(outer.valueOf(value));
  }
  environment = outer.stackBytes(slotBytes * fields.size());
  for (auto [slot, field] : llvm::enumerate(fields))
    outer.store(field, outer.offset(environment, slotBytes * slot), Memory::Header);
}

llvm::Function *TileFunctions::define(const char *name,
                                      llvm::function_ref<void(Emitter &, const Tile &)> body) {
  llvm::Type *pointer = outer.getPtrTy();
  Emitter e(outer.unit, outer.unit.newFunction(
                            outer.function->getName() + "." + name,
                            llvm::FunctionType::get(outer.getVoidTy(), {pointer, pointer}, false)));
  e.namesLoops = false;
  if (e.unit.debug)
    e.unit.debug->enter(e, location);
  Fields inside = fields;
  for (auto [slot, field] : llvm::enumerate(inside))
    if (!llvm::isa<llvm::Constant>(field))
      field =
          e.load(field->getType(), e.offset(e.arguments()[0], slotBytes * slot), Memory::Header);
  e.bindAll(captured, FieldsRef(inside).drop_front(extraCount));

  Value *tile = e.arguments()[1];
  body(e, {e.read(tile, MGS_MEMBER(Tile, from)), e.read(tile, MGS_MEMBER(Tile, to)),
           e.read(tile, MGS_MEMBER(Tile, begin)), e.read(tile, MGS_MEMBER(Tile, end)),
           Fields(FieldsRef(inside).take_front(extraCount))});
  e.CreateRetVoid();
  return e.function;
}

llvm::Constant *SweepRecord::constant(Unit &unit) const {
  llvm::Constant *none = llvm::ConstantPointerNull::get(llvm::PointerType::getUnqual(unit.context));
  return unit.record({write, count ? count : none, unit.integer(isFlat), unit.integer(cost)});
}

std::int64_t costOf(const ir::Block &code, unsigned lanes) {
  constexpr std::int64_t loadAndStore = 4;
  std::int64_t cost = loadAndStore;
  forEachOp(code, [&](const ir::Op &op) { cost += infoOf(op.opcode).cost; });
  return cost * 64 / lanes;
}

} // namespace mgs::codegen
