#include "runtime/files/Text.h"

#include <algorithm>

namespace mgs::runtime {

void Text::failAt(const char *position, std::string_view message) const {
  size_t line = 1;
  size_t column = 1;
  std::string_view rest = contents;
  rest.remove_prefix(rest.starts_with(byteOrderMark) ? byteOrderMark.size() : 0);
  while (!rest.empty() && rest.data() < position) {
    size_t lineEnd = lineEndLength(rest);
    line += lineEnd > 0 ? 1 : 0;
    column = lineEnd > 0 ? 1 : column + (startsCodePoint(rest.front()) ? 1 : 0);
    rest.remove_prefix(std::max<size_t>(lineEnd, 1));
  }
  fail((name + ":" + std::to_string(line) + ":" + std::to_string(column) + ": ").append(message));
}

std::string_view takeLine(std::string_view &rest) {
  std::string_view line(rest.begin(),
                        std::ranges::find_if(rest, [](char c) { return c == '\n' || c == '\r'; }));
  rest.remove_prefix(line.size());
  rest.remove_prefix(lineEndLength(rest));
  return line;
}

std::string withUnixLineEnds(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (size_t end = 0; (end = text.find('\r')) != std::string_view::npos;) {
    result.append(text.substr(0, end)).push_back('\n');
    text.remove_prefix(end + lineEndLength(text.substr(end)));
  }
  return result.append(text);
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view noBreakSpace = "\u00a0";
  while (text.starts_with(' ') || text.starts_with('\t') || text.starts_with(noBreakSpace))
    text.remove_prefix(text.front() == noBreakSpace.front() ? noBreakSpace.size() : 1);
  while (text.ends_with(' ') || text.ends_with('\t') || text.ends_with(noBreakSpace))
    text.remove_suffix(text.back() == noBreakSpace.back() ? noBreakSpace.size() : 1);
  return text;
}

bool equalIgnoringCase(std::string_view a, std::string_view b) {
  auto lower = [](char c) { return isLetter(c) ? c | 0x20 : c; };
  return std::ranges::equal(a, b, {}, lower, lower);
}

std::string escapeXml(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    size_t length = characterLength(text);
    std::string_view character = text.substr(0, std::max<size_t>(length, 1));
    text.remove_prefix(character.size());
    if (length == 0 || character == "\xef\xbf\xbe" || character == "\xef\xbf\xbf" ||
        (isControl(character.front()) && !isOneOf(character.front(), "\t\n\r")))
      character = "\ufffd";
    escaped += character == "&"    ? "&amp;"
               : character == "<"  ? "&lt;"
               : character == ">"  ? "&gt;"
               : character == "\"" ? "&quot;"
                                   : character;
  }
  return escaped;
}

} // namespace mgs::runtime
