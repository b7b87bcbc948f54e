// An SIR epidemic from a list of possible events, which drops a stale event when it draws one.

#include "../common.h"

#include <cmath>
#include <numeric>
#include <random>

int main(int, char **argv) {
  const int64_t n = flag(argv, 1);
  auto forEachEdge = [&](auto visit) {
    for (int64_t i = 0; i < 3 * n; ++i)
      if (int64_t a = i / 3, b = noise(i) % n; a != b) {
        visit(a, b);
        visit(b, a);
      }
  };
  std::vector<int32_t> first(n + 1);
  forEachEdge([&](int64_t from, int64_t) { ++first[from + 1]; });
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<int32_t> last = first, targets(first.back());
  forEachEdge([&](int64_t from, int64_t to) {
    if (std::count(targets.data() + first[from], targets.data() + last[from], to) == 0)
      targets[last[from]++] = to;
  });

  // An event with equal ends is a recovery.
  enum Health : uint8_t { Susceptible, Infected, Recovered };
  std::vector<Health> town(n);
  std::vector<std::pair<int32_t, int32_t>> events;
  auto infect = [&](int32_t who) {
    town[who] = Infected;
    events.emplace_back(who, who);
    for (int32_t edge = first[who]; edge < last[who]; ++edge)
      if (town[targets[edge]] == Susceptible)
        events.emplace_back(who, targets[edge]);
  };
  for (int32_t who = 0; who < 50; ++who)
    infect(who);

  std::mt19937_64 engine;
  for (double left = 1e9; !events.empty();) {
    if ((left += std::log(1.0 - (engine() >> 11) * 0x1p-53) / events.size()) < 0)
      break;
    size_t pick = (engine() >> 32) * events.size() >> 32;
    auto [from, to] = events[pick];
    events[pick] = events.back();
    events.pop_back();
    if (from == to)
      town[from] = Recovered;
    else if (town[from] == Infected && town[to] == Susceptible)
      infect(to);
  }
  std::printf("%ld\n", std::count(town.begin(), town.end(), Infected));
  double share = std::count(town.begin(), town.end(), Recovered) / static_cast<double>(n);
  std::puts(std::abs(share - 0.966) < 0.01 ? "true" : "false");
}
