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

/// The fields of one item, at their offsets in the box of a tuple.
Layout layoutInBox(Code &code, const ir::Type *tuple, std::size_t index) {
  const TupleLayout &whole = code.unit.layouts.ofTuple(tuple);
  Layout item = code.layoutOf(tuple->parts[index]);
  std::copy_n(whole.layout.fields.data() + whole.starts[index], item.fields.size(),
              item.fields.begin());
  return item;
}

Value *overwrite(Code &code, const Layout &item, Value *box, FieldsRef fields) {
  code.store(item, fields, code.offset(box, sizeof(runtime::Object)));
  return box;
}

} // namespace

Fields makeTuple(Code &code, const ir::Type *tuple, FieldsRef items) {
  if (!tuple->isBoxed())
    return Fields(items);
  return {code.newBox(code.unit.layouts.ofTuple(tuple).layout, items)};
}

Fields project(Code &code, const ir::Type *tuple, FieldsRef fields, std::size_t index) {
  if (tuple->isBoxed())
    return code.unbox(layoutInBox(code, tuple, index), fields.front());
  return Fields(fields.slice(code.unit.layouts.ofTuple(tuple).starts[index],
                             code.layoutOf(tuple->parts[index]).fields.size()));
}

Value *vacate(Code &code, const ir::Type *tuple, Value *box, std::size_t index) {
  const Layout item = layoutInBox(code, tuple, index);
  box = code.call(MGS_RUNTIME(mgs_unshare_box), box);
  code.release(item, code.unbox(item, box));
  return overwrite(code, item, box, Code::zeros(item));
}

Value *put(Code &code, const ir::Type *tuple, Value *box, std::size_t index, FieldsRef item) {
  return overwrite(code, layoutInBox(code, tuple, index),
                   code.call(MGS_RUNTIME(mgs_unshare_box), box), item);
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

void releaseValue(Code &code, const ir::Type *type, FieldsRef fields) {
  constexpr std::ptrdiff_t mostInPlace = 8;
  const Layout &layout = code.layoutOf(type);
  if (llvm::count_if(layout.fields, std::mem_fn(&Field::isReference)) <= mostInPlace ||
      llvm::all_of(fields, llvm::IsaPred<llvm::Constant>)) {
    code.release(layout, fields);
    return;
  }
  auto *signature = llvm::FunctionType::get(code.getVoidTy(), layout.types(), false);
  llvm::Function *release =
      code.unit.helper("release", type, signature, [&](Code &inner, FieldsRef all) {
        inner.release(layout, all);
        inner.CreateRetVoid();
      });
  release->addFnAttr(llvm::Attribute::NoInline);
  code.CreateCall(release, fields);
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
