// The occurrences in a collection, from which one is drawn in constant expected time.
//
// Occurrences whose rates have one binary exponent share a bin. A draw chooses a bin by its count
// times its highest rate, then an entry uniformly, and keeps it with the probability of its rate
// over that highest one. No sum is carried from step to step, so rounding errors cannot build up.
//
// Nothing is searched for when a position changes. Its version goes up, and an entry is stale if
// the versions of its positions no longer have the sum that it recorded. A stale entry is dropped
// when it is drawn, or in a sweep. Time passes for rejected draws too, which keeps a simulation
// exact.
#include "runtime/Errors.h"

#include "runtime/strategies/Lottery.h"

#include <algorithm>
#include <bit>
#include <vector>

namespace mgs::runtime {
namespace {

/// The positions of the occurrence follow.
struct Entry {
  double rate;
  uint32_t versionSum;
  uint32_t rule;

  uint32_t *positions() { return &rule + 1; }
};

struct Bin {
  uint64_t exponent;
  double highestRate = 0;
  int64_t count = 0;
  int64_t capacity = 0;
  std::vector<uint64_t> words = {};

  double weight(double scale) const { return highestRate * (scale * static_cast<double>(count)); }
};

} // namespace

class Pool {
public:
  Pool(int64_t positions, int64_t longest)
      : longest(longest), entryWords((sizeof(Entry) + sizeof(uint32_t) * longest + 7) / 8),
        versions(reinterpret_cast<uint32_t *>(mgs_scratch(positions + 1, sizeof(uint32_t)))) {}
  Pool(const Pool &) = delete;
  Pool &operator=(const Pool &) = delete;
  ~Pool() { mgs_free_scratch(reinterpret_cast<std::byte *>(versions)); }

  void add(const uint32_t *occurrence, double rate) {
    if (rate == 0)
      return;
    Bin &bin = binFor(rate);
    if (bin.count == bin.capacity)
      makeRoom(bin);
    bin.highestRate = std::max(bin.highestRate, rate);
    Entry &entry = entryAt(bin, bin.count++);
    uint32_t sum = 0;
    for (int64_t step = 0; step < longest; ++step)
      sum += versions[entry.positions()[step] = occurrence[step + 1]];
    entry = {rate, sum, occurrence[0]};
  }

  void withdraw(int64_t position) {
    ++versions[position];
    // A stale entry must be gone before its sum can wrap around to look fresh.
    if (++withdrawals % (uint32_t{1} << 31) == 0)
      for (Bin &bin : bins)
        sweep(bin);
  }

  const uint32_t *draw(Clock *clock) {
    // The last occurrence to fire has most likely changed its positions.
    if (lastBin < bins.size() && lastIndex < bins[lastBin].count &&
        isStale(entryAt(bins[lastBin], lastIndex)))
      remove(bins[lastBin], lastIndex);
    while (Bin *bin = drawBin(clock)) {
      auto index = static_cast<int64_t>(randomSource.below(bin->count));
      Entry &entry = entryAt(*bin, index);
      if (isStale(entry)) {
        remove(*bin, index);
      } else if (entry.rate == bin->highestRate ||
                 randomSource.unit() < entry.rate / bin->highestRate) {
        lastBin = bin - bins.data();
        lastIndex = index;
        return &entry.rule;
      }
    }
    return nullptr;
  }

private:
  Entry &entryAt(Bin &bin, int64_t index) const {
    return *reinterpret_cast<Entry *>(&bin.words[index * entryWords]);
  }

  bool isStale(Entry &entry) const {
    uint32_t sum = 0;
    for (int64_t step = 0; step < longest; ++step)
      sum += versions[entry.positions()[step]];
    return sum != entry.versionSum;
  }

  void remove(Bin &bin, int64_t index) const {
    uint64_t *to = &bin.words[index * entryWords];
    const uint64_t *from = &bin.words[--bin.count * entryWords];
    for (int64_t word = 0; word < entryWords; ++word)
      to[word] = from[word];
  }

  void sweep(Bin &bin) const {
    for (int64_t index = bin.count; index-- > 0;)
      if (isStale(entryAt(bin, index)))
        remove(bin, index);
  }

  /// Leaves a third free, so that sweeps take constant time for each entry that is added.
  [[gnu::noinline]] void makeRoom(Bin &bin) const {
    constexpr int64_t smallest = 16;
    sweep(bin);
    bin.capacity = std::max(smallest, bin.count + bin.count / 2);
    bin.words.resize(bin.capacity * entryWords);
  }

  Bin &binFor(double rate) {
    // The exponent of a subnormal rate is in its leading zeros.
    auto bits = std::bit_cast<uint64_t>(rate);
    uint64_t exponent = (bits >> 52) + std::min<uint64_t>(std::bit_width(bits), 53);
    for (Bin &bin : bins)
      if (bin.exponent == exponent)
        return bin;
    return newBin(exponent);
  }

  [[gnu::noinline]] Bin &newBin(uint64_t exponent) {
    constexpr size_t worthPruning = 8;
    if (bins.size() >= worthPruning)
      std::erase_if(bins, [](const Bin &bin) { return bin.count == 0; });
    return bins.emplace_back(Bin{exponent});
  }

  double totalWeight(double scale) const {
    double total = 0;
    for (const Bin &bin : bins)
      total += bin.weight(scale);
    return total;
  }

  Bin *drawBin(Clock *clock) {
    if (!clock && bins.size() == 1)
      return bins.front().count > 0 ? bins.data() : nullptr;
    double scale = 1;
    double total = totalWeight(scale);
    if (std::isinf(total))
      total = totalWeight(scale = 0x1p-64);
    else if (total < tinyTotal)
      total = totalWeight(scale = magnification);
    if (!nextEvent(clock, total, scale))
      return nullptr;
    // Counting the bins that end before the target takes no unpredictable branch.
    for (;;) {
      double target = randomSource.unit() * total;
      double end = 0;
      size_t passed = 0;
      for (const Bin &bin : bins)
        passed += (end += bin.weight(scale)) <= target;
      if (passed < bins.size())
        return &bins[passed];
    }
  }

  const int64_t longest, entryWords;
  uint32_t *const versions;
  uint32_t withdrawals = 0;
  std::vector<Bin> bins;
  size_t lastBin = 0;
  int64_t lastIndex = 0;
};

Pool *mgs_pool_open(int64_t positions, int64_t longest) {
  if (positions > UINT32_MAX)
    outOfMemory();
  return new Pool(positions, longest);
}

void mgs_pool_add(Pool *pool, const uint32_t *occurrence, double rate) {
  pool->add(occurrence, rate);
}

void mgs_pool_withdraw(Pool *pool, int64_t position) { pool->withdraw(position); }
const uint32_t *mgs_pool_draw(Pool *pool, Clock *clock) { return pool->draw(clock); }
void mgs_pool_close(Pool *pool) { delete pool; }

} // namespace mgs::runtime
