// The files that a program is compiled from.
#pragma once

#include "frontend/Program.h"

#include <initializer_list>

namespace mgs {

/// A rule in Make's syntax, by which `target` depends on the source and its imports. Gives nothing,
/// after a complaint, if Make would take one of the names for something else.
std::optional<std::string> makeRule(const std::string &target, const Program &program);

/// Whether writing the outputs leaves every source whole. If not, says so on standard error.
bool sparesSources(const Program &program,
                   std::initializer_list<std::optional<std::string>> outputs);

/// Whether the result and the rule go to different files. If not, says so on standard error.
bool areDistinct(const std::string &output, const std::string &depfile);

} // namespace mgs
