#pragma once

#include "frontend/Program.h"

namespace mgs {

/// The user's phrases, one to a line, as parenthesized prefix forms. The program must be free of
/// errors.
std::string printSyntax(const Program &program);

} // namespace mgs
