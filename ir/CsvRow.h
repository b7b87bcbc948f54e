// How a type is laid out as a row of a table, for `read_csv` and `write_csv`.
#pragma once

#include "ir/Type.h"

namespace mgs::ir {

/// The type of each column: a record's fields, a tuple's items, or else just one type, which in a
/// sequence serves for all of them.
std::vector<const Type *> columnsOf(const Type *row);

bool isRecord(const Type *type);

/// The argument of the library's `option`, or null for any other type.
const Type *optionalPart(const Type *type);

/// Whether this is a number, bool, string or enumeration, or an option of one.
bool fitsCell(const Type *type);

} // namespace mgs::ir
