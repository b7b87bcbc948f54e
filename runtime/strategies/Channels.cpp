#include "runtime/strategies/Channels.h"

#include <algorithm>

namespace mgs::runtime {

Channels::Channels(int64_t longestPattern)
    : exactCounts(longestPattern), known(0, Identity{this}, Identity{this}), sums(2) {}

size_t Channels::Identity::operator()(uint32_t number) const {
  const Channel &channel = owner->channels[number];
  size_t hash = channel.rule;
  for (const Species *species : owner->reactantsOf(channel))
    hash = (hash ^ reinterpret_cast<uintptr_t>(species)) * 0x9E3779B97F4A7C15;
  return hash;
}

bool Channels::Identity::operator()(uint32_t a, uint32_t b) const {
  const Channel &first = owner->channels[a];
  const Channel &second = owner->channels[b];
  return first.rule == second.rule &&
         std::ranges::equal(owner->reactantsOf(first), owner->reactantsOf(second));
}

void Channels::add(int64_t rule, std::span<Species *const> involved, double rate) {
  auto number = static_cast<uint32_t>(channels.size());
  channels.push_back({.rate = rate,
                      .rule = static_cast<uint32_t>(rule),
                      .firstReactant = static_cast<uint32_t>(reactants.size()),
                      .reactantCount = static_cast<uint32_t>(involved.size())});
  reactants.insert(reactants.end(), involved.begin(), involved.end());
  if (!known.insert(number).second) {
    reactants.resize(channels.back().firstReactant);
    channels.pop_back();
    return;
  }
  for (Species *species : involved)
    if (auto &own = populationOf(species).channels; own.empty() || own.back() != number)
      own.push_back(number);
  if (number < leaves) {
    weigh(number);
  } else {
    leaves *= 2;
    weighAll();
  }
}

void Channels::rebound(Population &population) {
  // A wide range wastes draws, and a narrow one is soon left. Chance alone moves a count by about
  // its square root. Small counts have no range, so a channel without a path has no weight.
  uint64_t count = population.count;
  uint64_t slack =
      count <= exactCounts
          ? 0
          : std::min({count - exactCounts, count / 8,
                      static_cast<uint64_t>(8 * std::sqrt(static_cast<double>(count)))});
  population.low = count - slack;
  population.high = count + slack;
  for (uint32_t number : population.channels)
    weigh(number);
}

void Channels::remember(Channel &channel, std::span<const Change> effect) {
  channel.firstChange = static_cast<uint32_t>(changes.size());
  channel.changeCount = static_cast<uint32_t>(effect.size());
  channel.knowsChanges = true;
  changes.insert(changes.end(), effect.begin(), effect.end());
}

double Channels::propensity(const Channel &channel, uint64_t Population::*count) const {
  double paths = countPaths(reactantsOf(channel), [&](const Population &of) { return of.*count; });
  return channel.rate * (scale * paths);
}

void Channels::weighLeaf(size_t number) {
  Channel &channel = channels[number];
  channel.certain = propensity(channel, &Population::low);
  sums[leaves + number] = propensity(channel, &Population::high);
}

void Channels::weigh(size_t number) {
  weighLeaf(number);
  for (size_t node = (leaves + number) / 2; node > 0; node /= 2)
    sums[node] = sums[2 * node] + sums[2 * node + 1];
}

void Channels::weighAll() {
  sums.assign(2 * leaves, 0);
  for (size_t number = 0; number < channels.size(); ++number)
    weighLeaf(number);
  for (size_t node = leaves - 1; node > 0; --node)
    sums[node] = sums[2 * node] + sums[2 * node + 1];
}

void Channels::rescale() {
  scale = 1;
  for (weighAll(); std::isinf(sums[1]); weighAll())
    scale *= 0x1p-64;
  if (sums[1] > 0 && sums[1] < tinyTotal) {
    scale = magnification;
    weighAll();
  }
  leastTotal = scale < 1 ? 1 : tinyTotal;
}

} // namespace mgs::runtime
