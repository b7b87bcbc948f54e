// Weighted reservoir sampling. A winner chosen at the total T is still the winner at T' with
// probability T / T', so one draw tells at which total it will be replaced.
#include "runtime/strategies/Lottery.h"

namespace mgs::runtime {

bool enter(Lottery &lottery, double rate, double copies) {
  constexpr double nearOverflow = 0x1p900;
  constexpr double shrink = 0x1p-32;
  if (lottery.total == 0)
    lottery = {0, 0, rate < tinyTotal ? std::sqrt(magnification) : 1};
  if (lottery.threshold == 0 && lottery.total > 0)
    lottery.threshold = lottery.total / (1.0 - randomSource.unit());
  auto weight = [&] { return (rate * lottery.scale) * (copies * lottery.scale); };
  while (lottery.total + weight() > nearOverflow)
    lottery = {lottery.total * shrink * shrink, lottery.threshold * shrink * shrink,
               lottery.scale * shrink};
  lottery.total += weight();
  if (lottery.total <= lottery.threshold)
    return false;
  // The draw waits for a rival, so that a lottery of one entry draws nothing.
  lottery.threshold = 0;
  return true;
}

int64_t mgs_lottery_enter(Lottery *lottery, double rate) { return enter(*lottery, rate, 1); }

int64_t mgs_lottery_fires(const Lottery *lottery, Clock *clock) {
  return nextEvent(clock, lottery->total, lottery->scale * lottery->scale);
}

} // namespace mgs::runtime
