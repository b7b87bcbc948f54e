// The driver's reading and writing. A failure is explained on standard error.

#pragma once

#include <optional>
#include <string>

namespace mgs {

std::optional<std::string> readSource(const std::string &path);

/// Writes to a file, or to standard output if there is no path. Says whether it could.
bool writeText(const std::optional<std::string> &path, std::string_view text);

} // namespace mgs
