// The Fisher-Yates shuffle, one swap at a time. It is uniform from any starting order, so an order
// is not reset between uses, and a search that stops early pays only for what it tried.
#include "runtime/Random.h"
#include "runtime/StrategyAbi.h"

#include <map>
#include <numeric>
#include <vector>

namespace mgs::runtime {

class Shuffler {
public:
  int64_t pick(size_t depth, int64_t number, int64_t count) {
    if (depth >= orders.size())
      orders.resize(depth + 1);
    auto &[whole, displaced] = orders[depth];
    int64_t drawn = number;
    if (number + 1 < count)
      drawn += static_cast<int64_t>(randomSource.below(count - number));

    // A long order is not written out for each step of a long run.
    if (count <= shortOrder || depth < shallow) {
      if (std::ssize(whole) != count) {
        whole.resize(count);
        std::iota(whole.begin(), whole.end(), 0);
      }
      std::swap(whole[number], whole[drawn]);
      return whole[number];
    }
    if (number == 0)
      displaced.clear();
    auto at = [&](int64_t index) -> int64_t & {
      return displaced.try_emplace(index, index).first->second;
    };
    std::swap(at(number), at(drawn));
    return at(number);
  }

private:
  static constexpr int64_t shortOrder = 64;
  static constexpr size_t shallow = 8;

  struct Order {
    std::vector<int64_t> whole;
    /// For a long order at a deep step: only the entries that may differ from their index.
    std::map<int64_t, int64_t> displaced;
  };

  std::vector<Order> orders;
};

Shuffler *mgs_shuffler_open() { return new Shuffler; }

int64_t mgs_shuffler_pick(Shuffler *shuffler, int64_t depth, int64_t number, int64_t count) {
  return shuffler->pick(depth, number, count);
}

void mgs_shuffler_close(Shuffler *shuffler) { delete shuffler; }

} // namespace mgs::runtime
