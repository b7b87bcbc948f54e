// Numbers as text, both ways.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace mgs::runtime {

/// The shortest digits that read back the same, in Python's spelling.
std::string formatFloat(double value);

/// An optionally signed literal that is within range, with optional spaces around it.
std::optional<int64_t> parseInt(std::string_view text);
/// The same, and also `inf` and `nan`.
std::optional<double> parseFloat(std::string_view text);

} // namespace mgs::runtime
