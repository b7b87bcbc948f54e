// The reactions that are known to be possible, and the choice among them.
//
// A channel is a rule with a species for each of its items. Its propensity is its rate times the
// number of such paths, and so changes with every count. Instead of following it, a channel is
// drawn by an upper bound that holds while the counts stay within a range, and then kept with the
// probability of its propensity over that bound (the rejection-based method of Thanh, Priami and
// Zunino). So most steps update no weight at all, however many channels share a species.
#pragma once

#include "runtime/strategies/Lottery.h"
#include "runtime/strategies/Mixture.h"

#include <unordered_set>

namespace mgs::runtime {

struct Change {
  Population *population;
  int64_t amount;
};

struct Channel {
  double rate;
  /// A lower bound on the propensity, below which a draw is kept without working it out.
  double certain = 0;
  uint32_t rule;
  uint32_t firstReactant, reactantCount;
  uint32_t firstChange = 0, changeCount = 0;
  bool knowsChanges = false;
};

class Channels {
public:
  explicit Channels(int64_t longestPattern);
  Channels(const Channels &) = delete;
  Channels &operator=(const Channels &) = delete;

  size_t size() const { return channels.size(); }
  /// Does nothing if the channel is known.
  void add(int64_t rule, std::span<Species *const> involved, double rate);
  /// Sets a new range around the count, and weighs the channels of the species again.
  void rebound(Population &population);
  void remember(Channel &channel, std::span<const Change> effect);

  std::span<Species *const> reactantsOf(const Channel &channel) const {
    return {&reactants[channel.firstReactant], channel.reactantCount};
  }
  std::span<const Change> changesOf(const Channel &channel) const {
    return {changes.data() + channel.firstChange, channel.changeCount};
  }

  /// Draws channels and passes them to `fire`, for as long as that gives true. It must give false
  /// once it has called `rebound`. Tells whether it stopped so, rather than for lack of an event.
  template <class Fire> bool run(Clock *clock, Fire fire) {
    if (sums[1] < leastTotal || std::isinf(sums[1]))
      rescale();
    const double total = sums[1];
    const double meanWait = scale / total;
    for (bool stopped = false; !stopped;) {
      // Draws that are sure to come in time are timed together afterwards.
      int64_t batch = clock ? drawsInTime(*clock, meanWait) : INT64_MAX;
      if (total == 0 || (batch == 0 && !nextEvent(clock, total, scale)))
        return false;
      int64_t drawn = 0;
      do {
        Channel *channel = channelAt(randomSource.unit() * total);
        stopped = channel && !fire(*channel);
      } while (++drawn < batch && !stopped);
      if (clock && batch > 0)
        clock->elapsed += randomSource.sumOfExponentials(drawn) * meanWait;
    }
    return true;
  }

private:
  /// Hashes and compares channels by their rule and reactants.
  struct Identity {
    const Channels *owner;
    size_t operator()(uint32_t number) const;
    bool operator()(uint32_t a, uint32_t b) const;
  };

  /// By Chernoff's bound, k waits take over 2k + 200 times their mean with a probability below
  /// e^-100, which is far less than the generator can resolve.
  static int64_t drawsInTime(const Clock &clock, double meanWait) {
    double draws = ((clock.duration - clock.elapsed) / meanWait - 200) / 2;
    return draws >= 1 ? static_cast<int64_t>(std::min(draws, 0x1p60)) : 0;
  }

  /// Null if the target lies between a channel's propensity and its upper bound.
  Channel *channelAt(double target) {
    size_t node = 1;
    while (node < leaves) {
      double left = sums[2 * node];
      bool goesRight = target >= left;
      target -= left * goesRight;
      node = 2 * node + goesRight;
    }
    // Rounding can lead past the last channel.
    if (node - leaves >= channels.size())
      return nullptr;
    Channel *channel = &channels[node - leaves];
    bool isKept = target < channel->certain || target < propensity(*channel, &Population::count);
    return isKept ? channel : nullptr;
  }

  double propensity(const Channel &channel, uint64_t Population::*count) const;
  void weighLeaf(size_t number);
  void weigh(size_t number);
  void weighAll();
  void rescale();

  /// No range reaches below this count, under which a pattern may lack members.
  uint64_t exactCounts;
  std::vector<Channel> channels;
  std::vector<Species *> reactants;
  std::vector<Change> changes;
  std::unordered_set<uint32_t, Identity, Identity> known;

  /// A binary tree from index 1, with the upper bounds as leaves. A sum is always made afresh from
  /// the two below it, so rounding errors cannot build up.
  std::vector<double> sums;
  size_t leaves = 1;
  /// What rates are multiplied by, so that their sum neither overflows nor is tiny.
  double scale = 1;
  /// Below this total the scale is smaller than it need be, and small rates may have been lost.
  double leastTotal = tinyTotal;
};

} // namespace mgs::runtime
