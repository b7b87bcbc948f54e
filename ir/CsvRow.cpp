#include "ir/CsvRow.h"

namespace mgs::ir {

using Kind = Type::Kind;

std::vector<const Type *> columnsOf(const Type *row) {
  if (isRecord(row))
    return row->payloads.front()->parts;
  if (row->isSeq() || (row->is(Kind::Tuple) && !row->isUnit()))
    return row->parts;
  return {row};
}

bool isRecord(const Type *type) { return type->is(Kind::Data) && type->data->isRecord; }

const Type *optionalPart(const Type *type) {
  bool isOption = type->is(Kind::Data) && type->data->name.location.inPrelude() &&
                  type->data->name.text == "option";
  return isOption ? type->parts.front() : nullptr;
}

bool fitsCell(const Type *type) {
  if (const Type *part = optionalPart(type))
    type = part;
  return type->is(Kind::Bool) || type->is(Kind::Int) || type->is(Kind::Float) ||
         type->is(Kind::String) || type->isEnumeration();
}

} // namespace mgs::ir
