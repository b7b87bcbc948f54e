// Three things make an iterated kernel faster than a loop of sweeps.
//
// Skipping. Each band remembers the columns that its last step changed. A cell with no change in
// reach keeps its value, which both copies already hold, so only the rest is computed.
//
// Blocking. A block of several steps is done in one pass over memory, each step following one band
// behind the step before, while that band is still in cache.
//
// Threads. Each takes a slab of bands. A block's later steps need more from the neighbouring slabs,
// so a thread first does a trapezoid that narrows by a band at each step and each end. The
// triangles between trapezoids are filled in afterwards. The seam of a torus is just one of them.
//
//     step 2    . . 2 2 2 . .|. . 2 2 2 . .
//     step 1    . 1 1 1 1 1 .|. 1 1 1 1 1 .
//     step 0    0 0 0 0 0 0 0|0 0 0 0 0 0 0
#include "runtime/planes/Schedule.h"

#include "runtime/Threads.h"
#include "runtime/planes/DoubleBuffer.h"

#include <atomic>

namespace mgs::runtime {
namespace {

class Block {
public:
  Block(DoubleBuffer &buffer, int64_t steps, Changes &changes)
      : buffer(buffer), steps(steps), bands(buffer.bands), whole{0, buffer.columns},
        stepsBefore(changes.stepsTaken), changed{changes.bands, changes.bands} {}

  bool run(Changes &changes) {
    chooseSlabs();
    const int64_t slabs = std::ssize(edges) - 1;
    inParallel(slabs, [&](int64_t slab) { runTrapezoid(slab); });
    if (steps > 1)
      inParallel(slabs, [&](int64_t slab) { runTriangle(slab); });
    changes = {std::move(changed[steps % 2]), stepsBefore + steps};
    return !hasFailed;
  }

private:
  /// Shares out the work that the last step left, in slabs thick enough for their triangles.
  void chooseSlabs() {
    auto work = [&](int64_t band) {
      Window window = buffer.skipsUnchanged ? changed[0][band] : whole;
      return window.isEmpty() ? 0 : window.end - window.first;
    };
    int64_t total = 0;
    for (int64_t band = 0; band < bands; ++band)
      total += work(band);
    const int64_t threads = threadsFor(buffer.bandCost * static_cast<double>(total * steps) /
                                       static_cast<double>(buffer.columns));
    edges.assign(1, 0);
    int64_t done = 0;
    for (int64_t band = 0; std::ssize(edges) < threads && band + 2 * steps <= bands; ++band) {
      if (done >= shareOf(total, std::ssize(edges), threads) && band >= edges.back() + 2 * steps)
        edges.push_back(band);
      done += work(band);
    }
    edges.push_back(bands);
  }

  void runTrapezoid(int64_t slab) {
    for (int64_t front = edges[slab]; front < edges[slab + 1]; ++front)
      for (int64_t step = 0; step < steps && front - step >= edges[slab] + step; ++step)
        advance(step, front - step);
  }

  void runTriangle(int64_t slab) {
    for (int64_t step = 1; step < steps; ++step)
      for (int64_t band = edges[slab] - step; band < edges[slab] + step; ++band)
        advance(step, band < 0 ? band + bands : band);
  }

  void advance(int64_t step, int64_t band) {
    if (hasFailed.load(std::memory_order_relaxed))
      return;
    const int64_t source = step % 2;
    Window window = buffer.skipsUnchanged ? withinReach(changed[source], band) : whole;
    if (!window.isEmpty()) {
      if (!buffer.advance(source, band, window))
        hasFailed = true;
      // A band that changed from end to end will probably do so again, so it is compared less
      // often.
      constexpr int64_t stepsBetweenLooks = 8;
      const Window before = changed[source][band];
      const bool isBusy = before.first == 0 && before.end == buffer.columns &&
                          (stepsBefore + step) % stepsBetweenLooks != 0;
      window = buffer.tracksChanges && !isBusy ? buffer.difference(band, window) : whole;
    }
    changed[1 - source][band] = window;
  }

  Window withinReach(const std::vector<Window> &changes, int64_t band) const {
    const int64_t last = bands - 1;
    Window window = changes[band];
    if (band > 0 || buffer.wraps)
      window = window.unite(changes[band > 0 ? band - 1 : last]);
    if (band < last || buffer.wraps)
      window = window.unite(changes[band < last ? band + 1 : 0]);
    if (window.isEmpty())
      return {};
    window = {window.first - buffer.columnMargin, window.end + buffer.columnMargin};
    if (buffer.wraps && (window.first < 0 || window.end > whole.end))
      return whole;
    return {std::max<int64_t>(window.first, 0), std::min(window.end, whole.end)};
  }

  DoubleBuffer &buffer;
  const int64_t steps, bands;
  const Window whole;
  const int64_t stepsBefore;
  /// For each copy and band, what the step that last wrote it changed.
  std::array<std::vector<Window>, 2> changed;
  std::vector<int64_t> edges;
  std::atomic<bool> hasFailed = false;
};

} // namespace

bool runBlock(DoubleBuffer &buffer, int64_t steps, Changes &changes) {
  return Block(buffer, steps, changes).run(changes);
}

} // namespace mgs::runtime
