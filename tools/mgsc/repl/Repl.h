#pragma once

#include "Options.h"

namespace mgs::repl {

/// `mgsc repl`: answers the phrases on standard input until it ends. Gives the exit status.
int run(const Options &options);

} // namespace mgs::repl
