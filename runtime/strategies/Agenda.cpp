// A bit for each number, under levels that have a bit for each word below that is not zero.
#include "runtime/StrategyAbi.h"

#include <algorithm>
#include <bit>
#include <utility>
#include <vector>

namespace mgs::runtime {

class Agenda {
public:
  /// The bound itself is always a member, so there is always a least one.
  explicit Agenda(uint64_t bound) : least(bound) {
    for (uint64_t last = bound; levels.empty() || last > 0; last /= wordBits)
      levels.emplace_back(last / wordBits + 1);
    add(bound);
  }

  int64_t first() const { return static_cast<int64_t>(least); }

  void add(uint64_t number) {
    least = std::min(least, number);
    for (std::vector<uint64_t> &level : levels) {
      uint64_t &word = level[number / wordBits];
      if (std::exchange(word, word | bitOf(number)) != 0)
        return;
      number /= wordBits;
    }
  }

  /// Climbs only as far as the word that holds the next number, which is usually the first.
  void removeFirst() {
    size_t level = 0;
    uint64_t number = least;
    for (; (levels[level][number / wordBits] &= ~bitOf(number)) == 0; ++level)
      number /= wordBits;
    for (number /= wordBits, ++level; level-- > 0;)
      number = number * wordBits + std::countr_zero(levels[level][number]);
    least = number;
  }

private:
  static constexpr int wordBits = 64;

  static uint64_t bitOf(uint64_t number) { return uint64_t{1} << number % wordBits; }

  uint64_t least;
  std::vector<std::vector<uint64_t>> levels;
};

Agenda *mgs_agenda_open(int64_t bound) { return new Agenda(bound); }
void mgs_agenda_add(Agenda *agenda, int64_t number) { agenda->add(number); }
void mgs_agenda_remove_first(Agenda *agenda) { agenda->removeFirst(); }
int64_t mgs_agenda_first(const Agenda *agenda) { return agenda->first(); }
void mgs_agenda_close(Agenda *agenda) { delete agenda; }

} // namespace mgs::runtime
