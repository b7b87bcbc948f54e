#pragma once

#include "runtime/files/csv/Cells.h"

namespace mgs::runtime::csv {

/// How one file lays out its table.
struct Dialect {
  char delimiter = ',';
  /// The text after the title and the header.
  std::string_view data;
  /// The number of cells in a row, or zero for any.
  size_t width = 0;
  /// For each field of a record, the cell that holds it. Empty for other rows.
  std::vector<size_t> cellOfField = {};
};

/// Works out the dialect from the first rows, by what makes them fit `format`.
Dialect detectDialect(const Text &text, const RowFormat &format);

} // namespace mgs::runtime::csv
