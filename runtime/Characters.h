// Questions about bytes of UTF-8, answered alike in every locale.
#pragma once

#include <algorithm>
#include <string_view>

namespace mgs::runtime {

inline bool isDigit(char c) { return c >= '0' && c <= '9'; }
inline bool isLetter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool isControl(char c) { return (c >= 0 && c < ' ') || c == '\x7f'; }
inline bool startsCodePoint(char byte) { return (byte & 0xc0) != 0x80; }
inline bool isOneOf(char c, std::string_view set) { return std::ranges::count(set, c) > 0; }

/// The length of the character that starts the text, or zero if it is malformed.
inline size_t characterLength(std::string_view text) {
  auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80)
    return 1;
  size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || text.size() < length ||
      std::ranges::any_of(text.substr(1, length - 1), startsCodePoint))
    return 0;
  // These ranges leave out overlong forms, surrogates and what lies past the last plane.
  auto second = static_cast<unsigned char>(text[1]);
  int lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  int highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  return second >= lowest && second <= highest ? length : 0;
}

} // namespace mgs::runtime
