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

const Layout &Layouts::of(const ir::Type *type) {
  auto found = layouts.find(type);
  return (found != layouts.end() ? found : layouts.emplace(type, fieldsOf(type)).first)->second;
}

std::vector<Field> Layouts::fieldsOf(const ir::Type *type) {
  const Field flag{llvm::Type::getInt1Ty(context)};
  const Field integer{llvm::Type::getInt64Ty(context)};
  const Field reference{llvm::PointerType::getUnqual(context), true};
  std::vector<Field> fields;
  switch (type->kind) {
    using enum ir::Type::Kind;
  case Bool: return {flag};
  case Int: return {integer};
  case Float: return {{llvm::Type::getDoubleTy(context)}};
  case String:
  case Function: return {reference};
  case Collection: return {reference, integer};
  case Data: return type->isBoxed() ? std::vector{reference} : ofVariant(type).layout.fields;
  case Tuple: return type->isBoxed() ? std::vector{reference} : ofTuple(type).layout.fields;
  case Position:
    fields.push_back(integer);
    for (unsigned axis = 0; axis < type->topology->rank; ++axis)
      fields.insert(fields.end(), {integer, flag});
  }
  return fields;
}

const TupleLayout &Layouts::ofTuple(const ir::Type *type) {
  if (auto found = tuples.find(type); found != tuples.end())
    return found->second;
  std::vector<Field> fields;
  std::vector<std::size_t> starts;
  for (const ir::Type *part : type->parts) {
    starts.push_back(fields.size());
    llvm::append_range(fields, of(part).fields);
  }
  return tuples.emplace(type, TupleLayout{Layout(fields), starts}).first->second;
}

const VariantLayout &Layouts::ofVariant(const ir::Type *type) {
  if (auto found = variants.find(type); found != variants.end())
    return found->second;
  std::size_t constructors = type->payloads.size();
  bool hasTag = constructors > 1;
  std::vector<Field> fields;
  if (hasTag)
    fields.push_back({llvm::Type::getIntNTy(context, constructors <= 256 ? 8 : 32)});

  std::map<llvm::Type *, std::vector<std::size_t>> slotsOfType;
  std::vector<std::vector<std::size_t>> slots(constructors);
  for (auto [payload, chosen] : llvm::zip_equal(type->payloads, slots)) {
    std::map<llvm::Type *, std::size_t> used;
    for (Field field : payload ? of(payload).fields : std::vector<Field>()) {
      std::vector<std::size_t> &candidates = slotsOfType[field.type];
      if (used[field.type] == candidates.size()) {
        candidates.push_back(fields.size());
        field.mayBeNull |= hasTag;
        fields.push_back(field);
      }
      chosen.push_back(candidates[used[field.type]++]);
    }
  }
  return variants.emplace(type, VariantLayout{Layout(fields), hasTag, slots}).first->second;
}

} // namespace mgs::codegen
