#include "runtime/Numbers.h"

#include "runtime/Characters.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <limits>

namespace mgs::runtime {
namespace {

struct SignedText {
  bool negative = false, hexadecimal = false;
  std::string body = {};
};

/// Drops the spaces around a literal, its sign, and the underscores that a literal may have.
SignedText strip(std::string_view text) {
  constexpr std::string_view spaces = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(spaces), text.size()));
  text = text.substr(0, text.find_last_not_of(spaces) + 1);
  SignedText result{text.starts_with('-')};
  if (result.negative || text.starts_with('+'))
    text.remove_prefix(1);
  result.hexadecimal = text.starts_with("0x") || text.starts_with("0X");
  bool takesUnderscore = false;
  for (char c : text) {
    if (c == '_' && takesUnderscore)
      continue;
    result.body += c;
    takesUnderscore = isDigit(c) || isOneOf(c, result.hexadecimal ? "abcdefABCDEF" : ".");
  }
  return result;
}

} // namespace

std::string formatFloat(double value) {
  if (std::isnan(value))
    return "nan";
  if (std::isinf(value))
    return value < 0 ? "-inf" : "inf";
  std::array<char, 32> buffer{};
  char *end = std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::scientific).ptr;
  std::string scientific(buffer.begin(), end);
  size_t mark = scientific.find('e');
  long exponent = std::strtol(scientific.c_str() + mark + 1, nullptr, 10);
  if (exponent < -4 || exponent >= 16)
    return scientific;

  std::string digits = scientific.substr(0, mark);
  std::erase_if(digits, [](char c) { return !isDigit(c); });
  if (exponent < 0)
    digits.insert(0, -exponent, '0');
  size_t point = std::max(exponent, 0L) + 1;
  digits.resize(std::max(digits.size(), point + 1), '0');
  digits.insert(point, 1, '.');
  return std::signbit(value) ? "-" + digits : digits;
}

std::optional<int64_t> parseInt(std::string_view text) {
  auto [negative, hexadecimal, body] = strip(text);
  const char *end = body.data() + body.size();
  uint64_t magnitude = 0;
  auto [stop, error] =
      std::from_chars(body.data() + (hexadecimal ? 2 : 0), end, magnitude, hexadecimal ? 16 : 10);
  uint64_t largest = uint64_t{std::numeric_limits<int64_t>::max()} + (negative ? 1 : 0);
  if (error != std::errc() || stop != end || (!hexadecimal && magnitude > largest))
    return std::nullopt;
  return static_cast<int64_t>(negative ? -magnitude : magnitude);
}

std::optional<double> parseFloat(std::string_view text) {
  auto [negative, hexadecimal, body] = strip(text);
  if (hexadecimal) {
    std::optional<int64_t> whole = parseInt(text);
    if (whole == 0 && negative)
      return -0.0;
    return whole ? std::optional(static_cast<double>(*whole)) : std::nullopt;
  }
  if (body != "inf" && body != "nan" && (body.empty() || !isDigit(body.front())))
    return std::nullopt;
  const char *end = body.data() + body.size();
  double magnitude = 0;
  auto [stop, error] = std::from_chars(body.data(), end, magnitude);
  // A number that is too small only rounds to zero.
  bool overflows = error != std::errc() && std::isinf(std::strtod(body.c_str(), nullptr));
  if (overflows || stop != end)
    return std::nullopt;
  return negative ? -magnitude : magnitude;
}

} // namespace mgs::runtime
