#pragma once

#include <string>

namespace mgs::codegen {

/// What the matching loops need to know about the processor.
struct Target {
  std::string cpu, features;
  unsigned vectorBytes = 16;
};

} // namespace mgs::codegen
