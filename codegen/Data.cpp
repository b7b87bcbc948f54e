#include "codegen/Data.h"

#include "codegen/Scalars.h"

#include <numeric>

namespace mgs::codegen {
namespace {

/// Of a box, this loads every field; those that go unused cost nothing.
Fields contentsOf(Code &code, const ir::Type *data, FieldsRef fields) {
  if (!data->isBoxed())
    return Fields(fields);
  return code.unbox(code.unit.layouts.ofVariant(data).layout, fields.front());
}

} // namespace

Fields project(Code &code, const ir::Type *tuple, FieldsRef fields, std::size_t index) {
  for (const ir::Type *earlier : llvm::ArrayRef(tuple->parts).take_front(index))
    fields = fields.drop_front(code.layoutOf(earlier).fields.size());
  return Fields(fields.take_front(code.layoutOf(tuple->parts[index]).fields.size()));
}

Fields construct(Code &code, const ir::Type *data, std::size_t constructor, FieldsRef payload) {
  const VariantLayout &variant = code.unit.layouts.ofVariant(data);
  Fields fields = Code::zeros(variant.layout);
  if (variant.hasTag)
    fields.front() = llvm::ConstantInt::get(fields.front()->getType(), constructor);
  for (auto [slot, value] : llvm::zip_equal(variant.slots[constructor], payload))
    fields[slot] = value;
  return data->isBoxed() ? Fields{code.newBox(variant.layout, fields)} : fields;
}

Value *tagOf(Code &code, const ir::Type *data, FieldsRef fields) {
  if (!code.unit.layouts.ofVariant(data).hasTag)
    return code.integer(0);
  Value *tag = contentsOf(code, data, fields).front();
  return code.CreateZExt(tag, shapedLike(tag, code.getInt64Ty()));
}

Fields payloadOf(Code &code, const ir::Type *data, FieldsRef fields, std::size_t constructor) {
  Fields contents = contentsOf(code, data, fields);
  Fields payload;
  for (std::size_t slot : code.unit.layouts.ofVariant(data).slots[constructor])
    payload.push_back(contents[slot]);
  return payload;
}

Fields byTag(Code &code, const ir::Type *data, Value *tag,
             llvm::function_ref<Fields(std::size_t)> arm) {
  std::vector<std::int64_t> labels(data->payloads.size() - 1);
  std::iota(labels.begin(), labels.end(), 0);
  return code.select(tag, labels, arm);
}

Fields byConstructor(Code &code, const ir::Type *data, FieldsRef fields,
                     llvm::function_ref<Fields(std::size_t)> arm) {
  return byTag(code, data, tagOf(code, data, fields), arm);
}

} // namespace mgs::codegen
