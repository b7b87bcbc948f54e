// What every target does: a reader may refuse its input, but must not crash, hang or leak.
#pragma once

#include "runtime/files/Text.h"

#include <cstdint>
#include <cstdlib>

namespace mgs::runtime {

/// Each target defines this.
void readInput(const std::string &bytes);

inline void require(bool holds) {
  if (!holds)
    std::abort();
}

} // namespace mgs::runtime
