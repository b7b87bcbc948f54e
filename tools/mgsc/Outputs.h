// Where the compiler writes, and the checks that keep it from writing over what it should not.
#pragma once

#include "Options.h"

#include "frontend/Program.h"

namespace mgs {

/// The path for the result. A binary one is named after the source, in the current folder. Gives
/// nothing, after a complaint, if the source's name does not suggest a safe one.
std::optional<std::string> chooseOutput(const Options &options);

/// Whether the result and the rule for Make would leave every source, and each other, whole. If
/// not, says so on standard error.
bool isSafeToWrite(const std::string &output, const std::optional<std::string> &depfile,
                   const Program &program);

} // namespace mgs
