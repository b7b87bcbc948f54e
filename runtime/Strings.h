#pragma once

#include "runtime/Abi.h"

#include <string>
#include <string_view>

namespace mgs::runtime {

inline std::string_view textOf(const String *string) {
  return {reinterpret_cast<const char *>(string + 1), static_cast<size_t>(string->length)};
}

String *newString(std::string_view text);

/// Appends a new string to a builder, which may move.
void pushString(Collection *&builder, std::string_view text);

/// Appends `text` as it is written between quotes.
void appendEscaped(std::string &literal, std::string_view text);

/// `text` as a literal.
std::string quote(std::string_view text);

} // namespace mgs::runtime
