// A bit for each number, under levels that have a bit for each word below that is not zero.
#include "runtime/StrategyAbi.h"

#include <bit>
#include <vector>

namespace mgs::runtime {

class Agenda {
public:
  /// The bound itself is always a member, so there is always a least one.
  explicit Agenda(uint64_t bound) {
    for (uint64_t last = bound; levels.empty() || last > 0; last /= wordBits)
      levels.emplace_back(last / wordBits + 1);
    add(bound);
  }

  void add(uint64_t number) {
    for (std::vector<uint64_t> &level : levels) {
      level[number / wordBits] |= bitOf(number);
      number /= wordBits;
    }
  }

  void remove(uint64_t number) {
    for (std::vector<uint64_t> &level : levels) {
      if (level[number / wordBits] &= ~bitOf(number))
        return;
      number /= wordBits;
    }
  }

  int64_t first() const {
    int64_t number = 0;
    for (size_t level = levels.size(); level-- > 0;)
      number = number * wordBits + std::countr_zero(levels[level][number]);
    return number;
  }

private:
  static constexpr int wordBits = 64;

  static uint64_t bitOf(uint64_t number) { return uint64_t{1} << number % wordBits; }

  std::vector<std::vector<uint64_t>> levels;
};

Agenda *mgs_agenda_open(int64_t bound) { return new Agenda(bound); }
void mgs_agenda_add(Agenda *agenda, int64_t number) { agenda->add(number); }
void mgs_agenda_remove(Agenda *agenda, int64_t number) { agenda->remove(number); }
int64_t mgs_agenda_first(const Agenda *agenda) { return agenda->first(); }
void mgs_agenda_close(Agenda *agenda) { delete agenda; }

} // namespace mgs::runtime
