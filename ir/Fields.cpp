#include "ir/Fields.h"

#include <llvm/ADT/STLExtras.h>

namespace mgs::ir {

const std::vector<Field> &FieldTable::of(const Type *type) {
  auto found = lists.find(type);
  return (found != lists.end() ? found : lists.emplace(type, list(type)).first)->second;
}

std::vector<Field> FieldTable::list(const Type *type) {
  const Field flag{Field::Kind::Bool};
  const Field integer{Field::Kind::Int};
  const Field reference{Field::Kind::Reference};
  std::vector<Field> fields;
  switch (type->kind) {
    using enum Type::Kind;
  case Bool: return {flag};
  case Int: return {integer};
  case Float: return {{Field::Kind::Float}};
  case String:
  case Function: return {reference};
  case Collection: return {reference, integer};
  case Data: return type->isBoxed() ? std::vector{reference} : ofVariant(type).fields;
  case Tuple: return type->isBoxed() ? std::vector{reference} : ofTuple(type).fields;
  case Position:
    fields.push_back(integer);
    for (unsigned axis = 0; axis < type->topology->rank; ++axis)
      fields.insert(fields.end(), {integer, flag});
  }
  return fields;
}

const TupleFields &FieldTable::ofTuple(const Type *type) {
  if (auto found = tuples.find(type); found != tuples.end())
    return found->second;
  TupleFields tuple;
  for (const Type *part : type->parts) {
    tuple.starts.push_back(tuple.fields.size());
    llvm::append_range(tuple.fields, of(part));
  }
  return tuples.emplace(type, std::move(tuple)).first->second;
}

const VariantFields &FieldTable::ofVariant(const Type *type) {
  if (auto found = variants.find(type); found != variants.end())
    return found->second;
  const std::int64_t constructors = std::ssize(type->payloads);
  VariantFields variant{{}, constructors > 1, {}};
  std::vector<Field> &fields = variant.fields;
  if (variant.hasTag)
    fields.push_back(
        {constructors <= 256 ? Field::Kind::SmallTag : Field::Kind::LargeTag, false, constructors});

  std::map<Field::Kind, std::vector<std::size_t>> slotsOfKind;
  for (const Type *payload : type->payloads) {
    std::vector<std::size_t> &chosen = variant.slots.emplace_back();
    std::map<Field::Kind, std::size_t> used;
    for (Field field : payload ? of(payload) : std::vector<Field>()) {
      std::vector<std::size_t> &candidates = slotsOfKind[field.kind];
      if (used[field.kind] == candidates.size()) {
        candidates.push_back(fields.size());
        field.mayBeNull |= variant.hasTag;
        fields.push_back(field);
      }
      Field &slot = fields[chosen.emplace_back(candidates[used[field.kind]++])];
      slot.constructors = std::max(slot.constructors, field.constructors);
    }
  }
  return variants.emplace(type, std::move(variant)).first->second;
}

} // namespace mgs::ir
