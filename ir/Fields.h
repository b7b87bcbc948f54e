// There is no uniform value: each type is a flat list of scalars and pointers.
#pragma once

#include "ir/Type.h"

namespace mgs::ir {

struct Field {
  enum class Kind : std::uint8_t { Bool, SmallTag, LargeTag, Int, Float, Reference };

  Kind kind;
  /// In a variant, the slots that a constructor does not use are zero.
  bool mayBeNull = false;
  /// Of a tag.
  std::int64_t constructors = 0;
};

/// The items of a tuple, side by side.
struct TupleFields {
  std::vector<Field> fields;
  /// For each item, the first of its fields.
  std::vector<std::size_t> starts;
};

/// A variant or record: a tag, unless there is one constructor, then slots that they all share.
struct VariantFields {
  std::vector<Field> fields;
  bool hasTag;
  /// For each constructor, the field that holds each field of its payload.
  std::vector<std::vector<std::size_t>> slots;
};

class FieldTable {
public:
  const std::vector<Field> &of(const Type *type);

  // The value itself, or, if the type is boxed, what its box holds.
  const TupleFields &ofTuple(const Type *type);
  const VariantFields &ofVariant(const Type *type);

private:
  std::vector<Field> list(const Type *type);

  std::map<const Type *, std::vector<Field>> lists;
  std::map<const Type *, TupleFields> tuples;
  std::map<const Type *, VariantFields> variants;
};

} // namespace mgs::ir
