// Readers and writers throw, and only their entry points end the program. So a reader can be
// fuzzed, and a half-written file is cleared away. No exception passes through generated code.
#pragma once

#include "runtime/Errors.h"

#include <span>
#include <string>

namespace mgs::runtime {

struct Fault {
  std::string message;
};

[[noreturn]] void fail(std::string message);

/// Runs `action`, and makes its fault a run-time error at `place`.
template <class Action> auto reportingAt(const char *place, Action action) {
  try {
    return action();
  } catch (const Fault &fault) {
    runtimeError(place, fault.message);
  }
}

/// The start of some text, in quotes, fit for a message.
std::string excerpt(std::string_view text);

/// "1 cell", "2 cells".
std::string counted(size_t count, std::string_view noun);

/// "`A`, `B` or `C`".
std::string listed(std::span<const char *const> names);

} // namespace mgs::runtime
