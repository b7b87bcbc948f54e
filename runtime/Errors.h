// The ways in which a program ends early. Each keeps what was printed before.
#pragma once

#include <string_view>

namespace mgs::runtime {

enum class Status { Success = 0, RuntimeError = 1, BadCommandLine = 2, StructuralError = 3 };

/// `place` may be null. These allocate nothing, so a signal handler can call them.
[[noreturn]] void runtimeError(const char *place, std::string_view message);
[[noreturn]] void structuralError(const char *place, std::string_view message);
[[noreturn]] void commandLineError(std::string_view message);
[[noreturn]] void outOfMemory();

} // namespace mgs::runtime
