#include "runtime/files/Scanner.h"

#include "runtime/Numbers.h"

#include <algorithm>

namespace mgs::runtime {
namespace {

constexpr int64_t unknown = -1;

bool continuesWord(char c) { return isLetter(c) || isDigit(c) || isOneOf(c, "_'.+-"); }

} // namespace

std::string_view Scanner::peek() {
  rest.remove_prefix(std::min(rest.find_first_not_of(" \t\r\n"), rest.size()));
  size_t length = std::ranges::find_if_not(rest, continuesWord) - rest.begin();
  return rest.substr(0, std::max<size_t>(length, 1));
}

bool Scanner::accept(std::string_view token) {
  if (peek() != token)
    return false;
  rest.remove_prefix(token.size());
  return true;
}

void Scanner::expect(std::string_view token) {
  if (!accept(token))
    failExpected(std::string("`").append(token) + "`");
}

void Scanner::expectEnd() {
  if (!peek().empty())
    failExpected("the end of the text");
}

void Scanner::failExpected(const std::string &what) {
  std::string found = peek().empty() ? "the end of the text" : excerpt(rest);
  text.failAt(rest.begin(), "expected " + what + ", found " + found);
}

template <class Number> Number Scanner::take(std::optional<Number> number, const char *what) {
  if (!number)
    failExpected(what);
  rest.remove_prefix(peek().size());
  return *number;
}

int64_t Scanner::integer() { return take(parseInt(peek()), "an int"); }

double Scanner::real() { return take(parseFloat(peek()), "a float"); }

std::string Scanner::string() {
  if (!accept("\""))
    failExpected("a string in quotes");
  std::string value;
  for (; !rest.starts_with('"'); rest.remove_prefix(1)) {
    if (rest.empty())
      failExpected("a closing quote");
    if (rest.front() != '\\') {
      value += rest.front();
      continue;
    }
    size_t escape = rest.size() > 1 ? std::string_view("ntr\\\"").find(rest[1]) : std::string::npos;
    if (escape == std::string::npos)
      failExpected(R"(one of the escapes \n \t \r \\ \")");
    value += "\n\t\r\\\""[escape];
    rest.remove_prefix(1);
  }
  rest.remove_prefix(1);
  return value;
}

int64_t Scanner::choice(const Choices &choices) {
  for (int64_t index = 0; index < choices.count; ++index)
    if (accept(choices.names[index]))
      return index;
  failExpected(listed({choices.names, static_cast<size_t>(choices.count)}));
}

std::vector<int64_t> Scanner::box(size_t rank, const std::function<void()> &element) {
  std::vector<int64_t> extents(rank, unknown);
  list(0, extents, element);
  std::ranges::replace(extents, unknown, 0);
  return extents;
}

void Scanner::list(size_t axis, std::vector<int64_t> &extents,
                   const std::function<void()> &element) {
  const char *start = peek().data();
  expect("[");
  int64_t length = 0;
  for (; !accept("]"); ++length) {
    if (length > 0 && !accept(",") && !accept(";"))
      failExpected("`,` or `]`");
    if (axis + 1 < extents.size())
      list(axis + 1, extents, element);
    else
      element();
  }
  if (extents[axis] != unknown && extents[axis] != length)
    text.failAt(start, "expected a row of " + counted(extents[axis], "element") + ", found " +
                           std::to_string(length));
  extents[axis] = length;
}

} // namespace mgs::runtime
