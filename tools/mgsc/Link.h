#pragma once

#include <optional>
#include <string>
#include <vector>

namespace mgs {

/// Joins an object file to the runtime with the system's C++ driver, and gives the executable's
/// bytes. A failure is explained on standard error.
std::optional<std::string> link(std::string_view object);

/// Replaces this process by an executable that is in no file. Returns only if it cannot.
void execute(std::string_view executable, std::vector<std::string> arguments);

} // namespace mgs
