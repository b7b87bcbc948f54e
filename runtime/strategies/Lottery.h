#pragma once

#include "runtime/Random.h"
#include "runtime/StrategyAbi.h"

namespace mgs::runtime {

/// Waits for the next of some events, whose rates times `scale` add up to `total`.
/// Tells whether there is one before time is up.
inline bool nextEvent(Clock *clock, double total, double scale) {
  if (total == 0 || !clock)
    return total > 0;
  clock->elapsed += randomSource.exponential() / total * scale;
  return clock->elapsed < clock->duration;
}

inline constexpr Lottery emptyLottery{0, 0, 1};

/// Enters `copies` entries of one rate, and tells whether the winner so far is among them.
bool enter(Lottery &lottery, double rate, double copies);

} // namespace mgs::runtime
