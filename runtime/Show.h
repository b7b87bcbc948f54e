#pragma once

#include "runtime/Abi.h"

#include <string>

namespace mgs::runtime {

/// A value as source. Past `limit` bytes the text ends in `...`, and the rest is never visited.
std::string showUpTo(size_t limit, ShowElement show, const std::byte *value);

} // namespace mgs::runtime
