// Writes CSV so that the reader has nothing to guess: UTF-8, commas, and quotes around any string
// that could be taken for something else.
#include "runtime/Numbers.h"
#include "runtime/Strings.h"
#include "runtime/files/Disk.h"
#include "runtime/files/csv/Cells.h"

#include <memory>

namespace mgs::runtime {
namespace {

bool needsQuotes(std::string_view text) {
  return text.empty() || text.find_first_of(",;|\t\"\r\n") != std::string_view::npos ||
         trim(text) != text || text.starts_with("sep=") || text.starts_with(byteOrderMark);
}

std::string cellFor(std::string_view value, const Column &column) {
  std::string text = std::string(csv::needsApostrophe(value, column) ? "'" : "").append(value);
  if (!needsQuotes(text))
    return text;
  std::string quoted = "\"";
  for (char c : text)
    quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

} // namespace

struct CsvOutput {
  const char *place;
  const RowFormat &format;
  OutputFile file;
  std::string row = {};
  size_t cells = 0;

  const Column &nextColumn() const { return csv::columnAt(format, cells); }
  void put(std::string_view text) { row.append(cells++ > 0 ? "," : "").append(text); }

  void endRow() {
    if (cells == 0)
      file.failBecause("a row has no cells, and could not be read back");
    if (cells > csv::maxRowCells)
      file.failBecause("a row has more than " + counted(csv::maxRowCells, "cell") +
                       ", and could not be read back");
    // Quotes tell a row of empty cells from a blank line.
    if (row.size() == cells - 1)
      file.write("\"\"");
    file.write(row += '\n');
    row.clear();
    cells = 0;
  }
};

CsvOutput *mgs_csv_create(const char *place, const String *path, const RowFormat *format) {
  auto *output =
      reportingAt(place, [&] { return new CsvOutput{place, *format, OutputFile(path)}; });
  if (format->kind == RowKind::Record) {
    for (const Column &column : std::span(format->columns, format->columnCount))
      output->put(column.name);
    mgs_csv_end_row(output);
  }
  return output;
}

void mgs_csv_put_empty(CsvOutput *output) { output->put(""); }

void mgs_csv_put_int(CsvOutput *output, int64_t value) {
  const Column &column = output->nextColumn();
  output->put(column.kind == CellKind::Int ? std::to_string(value) : column.choices->names[value]);
}

void mgs_csv_put_float(CsvOutput *output, double value) { output->put(formatFloat(value)); }

void mgs_csv_put_string(CsvOutput *output, const String *value) {
  output->put(cellFor(textOf(value), output->nextColumn()));
}

void mgs_csv_end_row(CsvOutput *output) {
  reportingAt(output->place, [&] {
    std::unique_ptr<CsvOutput> untilWritten(output);
    output->endRow();
    std::ignore = untilWritten.release();
  });
}

void mgs_csv_commit(CsvOutput *output) {
  reportingAt(output->place, [&] { std::unique_ptr<CsvOutput>(output)->file.commit(); });
}

} // namespace mgs::runtime
