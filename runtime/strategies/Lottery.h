#pragma once

#include "runtime/Random.h"
#include "runtime/StrategyAbi.h"

namespace mgs::runtime {

/// Tells whether there is still time after the wait.
inline bool waitFor(Clock &clock, double wait) { return (clock.elapsed += wait) < clock.duration; }

/// Waits for the next of some events, whose rates times `scale` add up to `total`.
/// Tells whether there is one before time is up.
inline bool nextEvent(Clock *clock, double total, double scale) {
  return total > 0 && (!clock || waitFor(*clock, randomSource.exponential() / total * scale));
}

inline constexpr Lottery emptyLottery{0, 0, 1};

/// Enters `copies` entries of one rate, and tells whether the winner so far is among them.
bool enter(Lottery &lottery, double rate, double copies);

} // namespace mgs::runtime
