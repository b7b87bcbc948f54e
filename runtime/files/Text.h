// Text that is being read, and the small things that readers and writers do with text.
#pragma once

#include "runtime/Characters.h"
#include "runtime/files/Fault.h"

namespace mgs::runtime {

inline constexpr std::string_view byteOrderMark = "\xef\xbb\xbf";

/// UTF-8, with its line ends as they were saved.
struct Text {
  std::string name;
  std::string contents;

  /// Throws `NAME:LINE:COLUMN: message`. `position` points into the contents.
  [[noreturn]] void failAt(const char *position, std::string_view message) const;
};

/// Decodes a file however it was saved: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark,
/// or Windows-1252. Anything else is refused.
Text decode(std::string name, std::string bytes);

/// The length of the line end that starts the text, or zero.
inline size_t lineEndLength(std::string_view text) {
  if (!text.starts_with('\r'))
    return text.starts_with('\n') ? 1 : 0;
  // Windows makes the last of these when it converts line ends twice.
  return text.starts_with("\r\n") ? 2 : text.starts_with("\r\r\n") ? 3 : 1;
}

/// Takes the first line off `rest`, and gives it without its end.
std::string_view takeLine(std::string_view &rest);

std::string withUnixLineEnds(std::string_view text);

/// Drops the spaces, tabs and no-break spaces at both ends.
std::string_view trim(std::string_view text);

bool equalIgnoringCase(std::string_view a, std::string_view b);

/// Keeps text as text in XML. What XML cannot hold becomes a replacement character.
std::string escapeXml(std::string_view text);

} // namespace mgs::runtime
