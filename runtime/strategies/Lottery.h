#pragma once

#include "runtime/Random.h"
#include "runtime/StrategyAbi.h"

#include <cmath>

namespace mgs::runtime {

/// Rates whose total is below this are scaled up, since the smallest floats are too coarse to draw
/// from.
inline constexpr double tinyTotal = 0x1p-900;
inline constexpr double magnification = 0x1p512;

/// Waits for the next of some events, whose rates times `scale` add up to `total`.
/// Tells whether there is one before time is up.
inline bool nextEvent(Clock *clock, double total, double scale) {
  if (total == 0 || !clock)
    return total > 0;
  clock->elapsed += randomSource.exponential() / total * scale;
  return clock->elapsed < clock->duration || std::isinf(clock->duration);
}

/// Enters `copies` entries of one rate, and tells whether the winner so far is among them.
bool enter(Lottery &lottery, double rate, double copies);

} // namespace mgs::runtime
