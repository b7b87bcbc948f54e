#include "Target.h"

#include "runtime/files/csv/Reader.h"

namespace mgs::runtime {

/// The first byte chooses the type of the rows.
void readInput(const std::string &bytes) {
  static constexpr const char *names[] = {"A", "B"};
  static constexpr Choices choices{2, names};
  static constexpr Column columns[] = {
      {"a", CellKind::String, 0, &choices}, {"b", CellKind::Float, 0, &choices},
      {"c", CellKind::Int, 1, &choices},    {"d", CellKind::String, 1, &choices},
      {"e", CellKind::Bool, 0, &choices},   {"f", CellKind::Choice, 0, &choices}};
  auto choice = static_cast<unsigned char>(*bytes.c_str());
  auto kind = static_cast<RowKind>(choice % 3);
  RowFormat format{kind, kind == RowKind::Sequence ? 1 : 1 + choice / 3 % 3,
                   &columns[choice / 9 % 4]};

  csv::Reader reader(decode("input", bytes.substr(bytes.empty() ? 0 : 1)), format);
  while (size_t width = reader.nextRow())
    for (size_t index = 0; index < width; ++index) {
      const Column &column = csv::columnAt(format, index);
      if (column.isOptional && reader.isEmpty(index))
        continue;
      if (column.kind == CellKind::String)
        reader.string(index);
      else if (column.kind == CellKind::Float)
        reader.real(index);
      else
        reader.integer(index);
    }
}

} // namespace mgs::runtime
