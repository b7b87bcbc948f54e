#include "runtime/files/Rle.h"

#include <algorithm>
#include <optional>

namespace mgs::runtime {
namespace {

constexpr size_t nowhere = std::string_view::npos;

bool isComment(std::string_view line) { return line.starts_with('#'); }

bool isPlainCell(char c) { return isOneOf(c, ".Oo*"); }

bool isInRun(char c) {
  return isDigit(c) || (c >= 'A' && c <= 'X') || (c >= 'o' && c <= 'y') || isOneOf(c, "b.$");
}

bool isHeader(std::string_view line) {
  return !line.empty() && isOneOf(line.front(), "xXyY") && trim(line.substr(1)).starts_with('=');
}

/// Life-like rules, such as `B3/S23` or `23/3`. More states would need another slash or a name.
bool hasTwoStates(std::string_view rule) {
  rule = trim(rule.substr(0, rule.find(':')));
  return std::ranges::count(rule, '/') == 1 && rule.find_first_not_of("BSbs/012345678") == nowhere;
}

class PatternParser {
public:
  PatternParser(const Text &text, const std::function<void(LiveRun)> &onRun)
      : text(text), onRun(onRun) {}

  PatternSize parse() {
    std::string_view rest = text.contents;
    if (rest.starts_with("#Life 1.0") || rest.starts_with("[M2]"))
      text.failAt(text.contents.data(), "expected RLE or .cells, found the format " +
                                            excerpt(takeLine(rest)) + "; save it as RLE");
    if (std::optional<std::string_view> header = takeHeader(rest)) {
      parseHeader(*header);
      parseRuns(rest);
    } else if (isPlainText()) {
      parsePlainText();
    } else {
      parseRuns(text.contents);
    }
    return pattern;
  }

private:
  /// Whatever is above the header is a title. But a header after a pattern belongs to another.
  static std::optional<std::string_view> takeHeader(std::string_view &rest) {
    while (!rest.empty()) {
      std::string_view line = trim(takeLine(rest));
      if (isHeader(line))
        return line;
      if (size_t end = line.find('!'); end != nowhere && (end > 0 || line.size() == 1) &&
                                       std::ranges::all_of(line.substr(0, end), isInRun))
        break;
    }
    return std::nullopt;
  }

  bool isPlainText() const {
    bool isDeclared = text.name.ends_with(".cells");
    const char *doubt = nullptr;
    std::string_view line;
    size_t rows = 0;
    for (std::string_view rest = text.contents; !rest.empty();) {
      line = trim(takeLine(rest));
      if (line.starts_with('!'))
        isDeclared |= rows == 0 && line.size() > 1;
      else if (isComment(line) || line.empty())
        continue;
      else if (!std::ranges::all_of(line, isPlainCell))
        return isDeclared && line.find('$') == nowhere && line.find('!') == nowhere;
      else if (++rows == 2)
        doubt = line.data();
      if (!line.starts_with('!'))
        isDeclared |= line.find_first_not_of('o') != nowhere;
    }
    if (!isDeclared && doubt && line != "!")
      text.failAt(doubt, "these lines could be rows, or one row of RLE; add a header");
    return isDeclared;
  }

  void parsePlainText() {
    std::optional<size_t> indent;
    for (std::string_view rest = text.contents; !rest.empty();) {
      std::string_view line = takeLine(rest);
      std::string_view cells = trim(line);
      if (cells.starts_with('!') || isComment(cells) || (cells.empty() && !indent))
        continue;
      size_t blanks = cells.data() - line.data();
      indent = indent.value_or(blanks);
      if (!cells.empty() && blanks != indent)
        text.failAt(line.begin(), "expected the rows to line up; write `.` for an empty cell");
      for (const char &cell : cells) {
        if (!isPlainCell(cell))
          failExpected(&cell, "`.` or `O`");
        addRun(&cell, 1, cell == '.' ? 0 : 1);
      }
      ++row;
      column = 0;
    }
    if (!indent)
      failExpected(text.contents.data() + text.contents.size(), "a row of cells");
  }

  // header ::= x = number , y = number [, rule = anything]
  void parseHeader(std::string_view line) {
    std::optional<int64_t> sizes[2];
    const char *start = line.data();
    while (!sizes[0] || !sizes[1]) {
      size_t axis = isHeader(line) && isOneOf(line.front(), "yY") ? 1 : 0;
      if (!isHeader(line) || sizes[axis])
        failExpected(line.begin(), sizes[0] ? "`y = HEIGHT`" : "`x = WIDTH`");
      line = trim(line.substr(line.find('=') + 1));
      if (line.empty() || !isDigit(line.front()))
        failExpected(line.begin(), "a size");
      for (sizes[axis] = 0; !line.empty() && isDigit(line.front()); line.remove_prefix(1))
        sizes[axis] = withDigit(*sizes[axis], line.begin());
      line = trim(line);
      line = trim(line.substr(line.starts_with(',') || line.starts_with(';') ? 1 : 0));
    }
    if (!line.empty() && !equalIgnoringCase(line.substr(0, 4), "rule"))
      failExpected(line.begin(), "`rule =` or the end of the header");
    isTwoState = hasTwoStates(line.substr(line.find('=') + 1));
    resize(start, *sizes[1], *sizes[0]);
    hasHeader = true;
    // Some programs write 0 by 0 and leave the size to the pattern.
    isSizeFixed = pattern.width > 0 && pattern.height > 0;
  }

  // runs ::= { [count] (b | o | . | [p-y] A-X | $) } [!]
  void parseRuns(std::string_view rest) {
    while (!rest.empty()) {
      std::string_view line = trim(takeLine(rest));
      for (size_t at = 0; at < line.size() && line[at] != '#'; ++at) {
        if (line[at] == '!') {
          requireWholeRun(&line[at]);
          return;
        }
        if (isDigit(line[at]) && count && at > 0 && isOneOf(line[at - 1], " \t"))
          failExpected(&line[at], "a state after the count");
        if (!isOneOf(line[at], " \t"))
          take(&line[at]);
      }
    }
    const char *end = text.contents.data() + text.contents.size();
    requireWholeRun(end);
    if (!hasHeader && pattern.width == 0)
      failExpected(end, "a pattern");
  }

  void take(const char *symbol) {
    char c = *symbol;
    if (prefix > 0 && (c < 'A' || c > 'X'))
      failExpected(symbol, "a letter from A to X after the prefix");
    if (isDigit(c)) {
      count = withDigit(count.value_or(0), symbol);
      return;
    }
    if (c >= 'p' && c <= 'y') {
      prefix = c - 'p' + 1;
      return;
    }
    int64_t length = count.value_or(1);
    if (length == 0)
      text.failAt(symbol, "expected a count of at least 1, found 0");
    if (c == '$') {
      row = std::min(row + length, maxPatternCells);
      column = 0;
    } else {
      addRun(symbol, length, stateOf(symbol));
    }
    count.reset();
    prefix = 0;
  }

  int64_t stateOf(const char *symbol) const {
    if (isOneOf(*symbol, "b.o"))
      return *symbol == 'o' ? 1 : 0;
    if (*symbol < 'A' || *symbol > 'X')
      failExpected(symbol, "a count, a state, `$` or `!`");
    int64_t state = prefix * statesPerPrefix + *symbol - 'A' + 1;
    if (state > highestState)
      text.failAt(symbol, "expected a state up to 255, found " + std::to_string(state));
    if (state > 1 && isTwoState)
      failExpected(symbol, "`b` or `o`, since the rule has two states");
    return state;
  }

  void requireWholeRun(const char *end) const {
    if (count || prefix > 0)
      failExpected(end, "a state to end the run");
  }

  void addRun(const char *position, int64_t length, int64_t state) {
    if (!isSizeFixed)
      resize(position, std::max(pattern.height, row + 1), std::max(pattern.width, column + length));
    if (state != 0) {
      if (row >= pattern.height || column + length > pattern.width)
        text.failAt(position,
                    "expected cells within the header's x = " + std::to_string(pattern.width) +
                        ", y = " + std::to_string(pattern.height) + ", found more");
      onRun({row, column, length, state});
    }
    column += length;
  }

  void resize(const char *position, int64_t height, int64_t width) {
    if (height * width > maxPatternCells)
      failTooLarge(position);
    pattern.height = height;
    pattern.width = width;
  }

  int64_t withDigit(int64_t number, const char *digit) const {
    number = 10 * number + (*digit - '0');
    if (number > maxPatternCells)
      failTooLarge(digit);
    return number;
  }

  [[noreturn]] void failTooLarge(const char *position) const {
    text.failAt(position, "expected a pattern of at most " + std::to_string(maxPatternCells) +
                              " cells, which is the limit");
  }

  [[noreturn]] void failExpected(const char *position, const std::string &what) const {
    std::string_view rest = std::string_view(text.contents).substr(position - text.contents.data());
    std::string found = rest.empty() ? "the end of the file" : excerpt(takeLine(rest));
    text.failAt(position, "expected " + what + ", found " + found);
  }

  const Text &text;
  const std::function<void(LiveRun)> &onRun;
  PatternSize pattern;
  bool hasHeader = false, isSizeFixed = false, isTwoState = false;
  int64_t row = 0, column = 0;
  /// The parts of the run that is being read, which may go on in the next line.
  std::optional<int64_t> count;
  int64_t prefix = 0;
};

} // namespace

PatternSize parsePattern(const Text &text, const std::function<void(LiveRun)> &onRun) {
  return PatternParser(text, onRun).parse();
}

} // namespace mgs::runtime
