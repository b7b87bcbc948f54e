// The driver's reading and writing. A failure is explained on standard error.

#pragma once

#include "frontend/Program.h"

#include <cstdint>
#include <optional>
#include <string>

namespace mgs {

/// As a path, stands for standard input or output.
inline constexpr std::string_view standardStream = "-";
/// What diagnostics call standard input.
inline constexpr const char *standardInputName = "<stdin>";

inline constexpr std::size_t maxSourceBytes = maxSourceMegabytes << 20;

std::optional<std::string> readSource(const std::string &path);

enum class FileKind : std::uint8_t { Data, Executable };

/// Writes to a file, or to standard output if there is no path. Says whether it could; if not, an
/// earlier file of that name is left whole.
bool writeFile(const std::optional<std::string> &path, std::string_view bytes,
               FileKind kind = FileKind::Data);

/// Prints `mgsc: error: ` and the message.
void complain(std::string_view message);

} // namespace mgs
