#include "codegen/Layout.h"

#include <llvm/Support/MathExtras.h>

namespace mgs::codegen {

std::uint64_t Field::size() const {
  return type->isPointerTy() ? sizeof(void *) : llvm::divideCeil(type->getScalarSizeInBits(), 8);
}

llvm::Type *Field::storedType() const {
  return type->isIntegerTy(1) ? llvm::Type::getInt8Ty(type->getContext()) : type;
}

Layout::Layout(std::vector<Field> unplaced) : fields(std::move(unplaced)) {
  std::uint64_t end = 0;
  std::uint64_t alignment = 1;
  for (Field &field : fields) {
    field.offset = llvm::alignTo(end, field.size());
    end = field.offset + field.size();
    alignment = std::max(alignment, field.size());
  }
  size = std::max<std::uint64_t>(llvm::alignTo(end, alignment), 1);
}

llvm::SmallVector<llvm::Type *, 4> Layout::types() const {
  return llvm::to_vector<4>(llvm::map_range(fields, std::mem_fn(&Field::type)));
}

Layout Layouts::layOut(llvm::ArrayRef<ir::Field> fields) const {
  auto typeOf = [&](ir::Field::Kind kind) -> llvm::Type * {
    switch (kind) {
      using enum ir::Field::Kind;
    case Bool: return llvm::Type::getInt1Ty(context);
    case SmallTag: return llvm::Type::getInt8Ty(context);
    case LargeTag: return llvm::Type::getInt32Ty(context);
    case Int: return llvm::Type::getInt64Ty(context);
    case Float: return llvm::Type::getDoubleTy(context);
    case Reference: break;
    }
    return llvm::PointerType::getUnqual(context);
  };
  std::vector<Field> unplaced;
  for (const ir::Field &field : fields)
    unplaced.push_back(
        {typeOf(field.kind), field.kind == ir::Field::Kind::Reference, field.mayBeNull});
  return Layout(std::move(unplaced));
}

const Layout &Layouts::of(const ir::Type *type) {
  auto found = layouts.find(type);
  return (found != layouts.end() ? found : layouts.emplace(type, layOut(table.of(type))).first)
      ->second;
}

const TupleLayout &Layouts::ofTuple(const ir::Type *type) {
  if (auto found = tuples.find(type); found != tuples.end())
    return found->second;
  const ir::TupleFields &tuple = table.ofTuple(type);
  return tuples.emplace(type, TupleLayout{layOut(tuple.fields), tuple.starts}).first->second;
}

const VariantLayout &Layouts::ofVariant(const ir::Type *type) {
  if (auto found = variants.find(type); found != variants.end())
    return found->second;
  const ir::VariantFields &variant = table.ofVariant(type);
  return variants
      .emplace(type, VariantLayout{layOut(variant.fields), variant.hasTag, variant.slots})
      .first->second;
}

} // namespace mgs::codegen
