#pragma once

#include <string_view>

namespace mgs::runtime {

/// Stops with a message unless this processor has each of the features named between spaces.
void requireInstructions(std::string_view features);

} // namespace mgs::runtime
