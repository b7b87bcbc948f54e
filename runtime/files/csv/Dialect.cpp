// A CSV file says neither what its delimiter is nor where its table starts, but the program's type
// does much to tell. For a record, the header is the first row that names every field, under
// whichever delimiter. Otherwise the delimiter is the one under which most rows fit the type, and
// the table starts at the first row that looks like data.
//
// Skipping a row is the one choice here that could lose data unnoticed. So a row is skipped only if
// it is plainly a title or a header; in doubt it is data, and the reader says what is wrong with
// it.
#include "runtime/files/csv/Dialect.h"

#include <algorithm>
#include <functional>
#include <tuple>

namespace mgs::runtime::csv {
namespace {

constexpr size_t sampledRows = 100, sampledCells = 4 * maxRowCells;

struct SampledRow : Row {
  bool followsBlank = false;
};

using Sample = std::vector<SampledRow>;

/// `Birth year` and `birthYear` both head the field `birth_year`.
bool names(std::string_view heading, std::string_view field) {
  auto squeeze = [](std::string_view name) {
    std::string letters(trim(name));
    std::erase_if(letters, [](char c) { return isOneOf(c, " _-"); });
    return letters;
  };
  return equalIgnoringCase(squeeze(heading), squeeze(field));
}

bool hasStrayQuote(const Row &row) {
  return std::ranges::any_of(
      row.cells, [](const Cell &cell) { return !cell.isQuoted && isOneOf('"', cell.text); });
}

bool isSplit(const Row &row) { return row.cells.size() > 1; }

class Detector {
public:
  Detector(const Text &text, const RowFormat &format)
      : text(text), format(format), columns(format.columns, format.columnCount),
        width(format.kind == RowKind::Tuple ? columns.size() : 0), body(text.contents) {
    // Excel's way to state the delimiter.
    constexpr std::string_view hint = "sep=";
    std::string_view rest = body;
    if (std::string_view line = takeLine(rest);
        line.size() == hint.size() + 1 && line.starts_with(hint)) {
      delimiters = line.substr(hint.size());
      body = rest;
    }
  }

  Dialect byName() const {
    SampledRow header;
    size_t mostNamed = 0;
    char delimiter = delimiters.front();
    for (char candidate : delimiters)
      for (const SampledRow &row : sample(candidate)) {
        size_t named = std::ranges::count_if(
            columns, [&](const Column &column) { return !cellsNaming(row, column).empty(); });
        if (!header.start || named > mostNamed || (named == mostNamed && row.start < header.start))
          std::tie(header, mostNamed, delimiter) = std::tuple(row, named, candidate);
      }
    if (!header.start)
      text.failAt(body.begin(), "expected a header, found an empty file");

    Dialect dialect{delimiter, textFrom(header.end), header.used()};
    dialect.data.remove_prefix(lineEndLength(dialect.data));
    for (const Column &column : columns)
      dialect.cellOfField.push_back(cellFor(header, column));
    if (!isSplit(header) && holdsFloats() && !isDelimiterStated())
      dialect.delimiter = noDelimiter;
    return dialect;
  }

  Dialect byPosition() const {
    char delimiter = isDelimiterStated() ? delimiters.front()
                     : width == 1        ? delimiterOfOneColumn()
                                         : bestDelimiter();
    return {delimiter, textFrom(startOfData(sample(delimiter))), width};
  }

private:
  bool isDelimiterStated() const { return delimiters.size() == 1; }
  bool holdsFloats() const { return columns.front().kind == CellKind::Float; }
  std::string_view textFrom(const char *position) const { return {position, body.end()}; }

  /// The first rows that are not blank; fewer if they are very long.
  Sample sample(char delimiter) const {
    Sample rows;
    SampledRow row;
    size_t cells = 0;
    for (std::string_view rest = body;
         !rest.empty() && rows.size() < sampledRows && cells < sampledCells;) {
      takeRow(rest, delimiter, row);
      bool isBlank = row.used() == 0;
      if (!isBlank)
        cells += rows.emplace_back(row).cells.size();
      row.followsBlank = isBlank;
    }
    return rows;
  }

  std::vector<size_t> cellsNaming(const Row &row, const Column &column) const {
    // Fields such as `dt` and `dT` are told apart only by their exact names.
    bool isExact = std::ranges::count_if(columns, [&](const Column &other) {
                     return names(other.name, column.name);
                   }) > 1;
    std::vector<size_t> found;
    for (size_t index = 0; index < row.cells.size(); ++index)
      if (std::string_view heading = row.cells[index].text;
          isExact ? heading == column.name : names(heading, column.name))
        found.push_back(index);
    return found;
  }

  size_t cellFor(const Row &header, const Column &column) const {
    std::vector<size_t> found = cellsNaming(header, column);
    std::string name = std::string("`") + column.name + "`";
    if (found.empty())
      text.failAt(header.start, "expected a header with a column " + name + ", found " +
                                    excerpt({header.start, header.end}));
    if (found.size() > 1)
      text.failAt(header.cells[found[1]].position(),
                  "expected one column " + name + ", found a second");
    return found.front();
  }

  bool hasShape(const Row &row) const {
    return !row.brokenQuote && (width == 0 || (row.used() <= width && width <= row.cells.size()));
  }

  /// The cells that have a column.
  size_t lengthOf(const Row &row) const {
    return width == 0 ? row.used() : std::min(width, row.cells.size());
  }

  bool fitsWholly(const Row &row) const {
    for (size_t index = 0; index < lengthOf(row); ++index)
      if (!fits(row.cells[index], columnAt(format, index)))
        return false;
    return hasShape(row);
  }

  bool looksLikeData(const Row &row) const {
    bool isComment = std::string_view(row.start, row.end).starts_with("# ");
    for (size_t index = 0; index < lengthOf(row) && !isComment; ++index)
      if (resemblesValue(row.cells[index], columnAt(format, index)))
        return true;
    return fitsWholly(row);
  }

  char delimiterOfOneColumn() const {
    for (char candidate : std::string_view(";\t,"))
      if (Sample rows = sample(candidate); !rows.empty() && std::ranges::all_of(rows, isSplit))
        return candidate;
    // Some row has one cell, so a comma within a number is no delimiter.
    bool hasDecimalCommas = holdsFloats() && std::ranges::all_of(sample(','), [](const Row &row) {
                              return !isSplit(row) || floatIn({row.start, row.end});
                            });
    return hasDecimalCommas ? noDelimiter : ',';
  }

  char bestDelimiter() const {
    std::optional<std::pair<int64_t, int64_t>> bestScore;
    char best = ',';
    std::string doubt;
    for (char candidate : delimiters) {
      Sample rows = sample(candidate);
      int64_t split = std::ranges::count_if(
          rows, [&](const Row &row) { return isSplit(row) && hasShape(row); });
      int64_t fitting = std::ranges::count_if(
          rows, [&](const Row &row) { return fitsWholly(row) && !hasStrayQuote(row); });
      std::pair score{fitting - std::ssize(rows), split};
      if (split == 0 || score < bestScore)
        continue;
      doubt.clear();
      if (score == bestScore && fitting > 0)
        doubt = excerpt({&best, 1}) + " or " + excerpt({&candidate, 1});
      if (score > bestScore)
        std::tie(best, bestScore) = std::tuple(candidate, score);
    }
    if (!doubt.empty())
      text.failAt(body.begin(),
                  "the delimiter could be " + doubt + "; state it on a first line such as `sep=;`");
    return best;
  }

  bool isHeader(const Row &row) const {
    for (size_t index = 0; index < lengthOf(row); ++index)
      if (std::string_view heading = row.cells[index].text;
          columnAt(format, index).kind != CellKind::String &&
          (heading.empty() || startsWithNumber(heading)))
        return false;
    return hasShape(row) && std::ranges::any_of(columns, [](const Column &column) {
             return column.kind != CellKind::String;
           });
  }

  /// Of rows that do not fit, the one for the reader to complain of.
  const char *firstBadRow(std::span<const SampledRow> rows) const {
    return rows[rows.size() > 1 && isHeader(rows.front()) ? 1 : 0].start;
  }

  /// Rows of the table's shape that stand together are a header and data, unless the data that fits
  /// has a header of its own.
  bool startsWithBadData(std::span<const SampledRow> above, const SampledRow &data) const {
    auto areTable = [&](const SampledRow &first, const SampledRow &next) {
      return first.used() > 1 && hasShape(first) && hasShape(next) && !next.followsBlank &&
             *first.start != '#' && *next.start != '#';
    };
    return (data.followsBlank || !isHeader(above.back())) &&
           std::ranges::adjacent_find(above, areTable) != above.end();
  }

  const char *startOfData(const Sample &rows) const {
    auto data = std::ranges::find_if(rows, [&](const Row &row) { return looksLikeData(row); });
    // Rows of empty cells at the top may be data as well.
    if (data == rows.begin())
      return body.data();
    if (data == rows.end()) {
      bool isHeaderAlone = rows.size() == 1 && isSplit(rows.front()) && isHeader(rows.front());
      return isHeaderAlone ? body.end() : firstBadRow(rows);
    }
    const bool hasBadData = startsWithBadData({rows.begin(), data}, *data);
    for (auto row = rows.begin(); row != data; ++row) {
      bool isLast = row + 1 == data;
      bool isSetApart =
          !hasBadData && std::any_of(row + 1, data + 1, std::mem_fn(&SampledRow::followsBlank));
      // One string just above the data could be a row that was cut short.
      bool isTitle = row->used() == 1 && data->used() > 1 &&
                     (!isLast || columns.front().kind != CellKind::String);
      if (*row->start != '#' && !isSetApart && !isTitle && !(isLast && isHeader(*row)))
        return firstBadRow({row, data});
    }
    return (data - 1)->end + lineEndLength(textFrom((data - 1)->end));
  }

  const Text &text;
  const RowFormat &format;
  std::span<const Column> columns;
  /// Of a tuple; otherwise zero.
  size_t width;
  std::string_view body;
  std::string_view delimiters = ",;\t|";
};

} // namespace

Dialect detectDialect(const Text &text, const RowFormat &format) {
  Detector detector(text, format);
  return format.kind == RowKind::Record ? detector.byName() : detector.byPosition();
}

} // namespace mgs::runtime::csv
