// The Fisher-Yates shuffle, one swap at a time. It is uniform from any starting order, so an order
// is not reset between uses, and a search that stops early pays only for what it tried.
#include "runtime/Random.h"
#include "runtime/StrategyAbi.h"

#include <numeric>
#include <vector>

namespace mgs::runtime {

class Shuffler {
public:
  int64_t pick(size_t depth, size_t number, size_t count) {
    if (depth >= orders.size())
      orders.resize(depth + 1);
    std::vector<int64_t> &order = orders[depth];
    if (order.size() != count) {
      order.resize(count);
      std::iota(order.begin(), order.end(), 0);
    }
    if (number + 1 < count)
      std::swap(order[number], order[number + randomSource.below(count - number)]);
    return order[number];
  }

private:
  std::vector<std::vector<int64_t>> orders;
};

Shuffler *mgs_shuffler_open() { return new Shuffler; }

int64_t mgs_shuffler_pick(Shuffler *shuffler, int64_t depth, int64_t number, int64_t count) {
  return shuffler->pick(depth, number, count);
}

void mgs_shuffler_close(Shuffler *shuffler) { delete shuffler; }

} // namespace mgs::runtime
