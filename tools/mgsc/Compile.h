#pragma once

#include "Options.h"

namespace mgs {

/// Takes one file through the stages that the command line asks for.
ExitStatus compile(const Options &options);

} // namespace mgs
