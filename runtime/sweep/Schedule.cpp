// Three things make an iterated stencil faster than a loop of sweeps.
//
// Skipping. Each band remembers the columns that its last step changed. A cell with no change in
// reach keeps its value, which both copies already hold, so only the rest is computed. Changes are
// found by comparing inwards from both ends of a row, which stops at once where much is going on.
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
#include "runtime/sweep/Schedule.h"

#include "runtime/Threads.h"

#include <array>
#include <unistd.h>
#include <vector>

namespace mgs::runtime {
namespace {

constexpr int64_t maxBlockSteps = 32;

int64_t cacheBytes() {
  constexpr int64_t smallest = 256 << 10;
  static const int64_t bytes = std::max<int64_t>(sysconf(_SC_LEVEL2_CACHE_SIZE), smallest);
  return bytes;
}

class Scheduler {
public:
  Scheduler(Medium &medium, const Stencil &stencil, bool seeksFixpoint)
      : medium(medium), stencil(stencil), tracksChanges(seeksFixpoint || stencil.skipsUnchanged),
        whole{0, medium.columns} {
    changed.fill(std::vector(medium.bands, whole));
  }

  int current = 0;

  /// Does at most `limit` steps, and returns how many.
  int64_t runBlock(int64_t limit) {
    int64_t steps = 1;
    if (stencil.blocksSteps)
      steps =
          std::min({cacheBytes() / 4 / medium.bandBytes, medium.bands / 4, maxBlockSteps, limit});
    steps = std::max<int64_t>(steps, 1);
    chooseSlabs(steps);
    int64_t slabs = std::ssize(edges) - 1;
    inParallel(slabs, [&](int64_t slab) { runTrapezoid(edges[slab], edges[slab + 1], steps); });
    if (steps > 1)
      inParallel(slabs, [&](int64_t slab) { runTriangle(edges[slab], steps); });
    current = static_cast<int>((current + steps) % 2);
    return steps;
  }

  bool hasSettled() const {
    if (!tracksChanges)
      return false;
    for (int64_t band = 0; band < medium.bands; ++band)
      if (!changed[current][band].isEmpty() && medium.reallyDiffers(band))
        return false;
    return true;
  }

private:
  /// Shares out the work that the last step left, in slabs thick enough for their triangles.
  void chooseSlabs(int64_t steps) {
    auto work = [&](int64_t band) {
      Window window = stencil.skipsUnchanged ? changed[current][band] : whole;
      return window.isEmpty() ? 0 : window.end - window.first;
    };
    int64_t total = 0;
    for (int64_t band = 0; band < medium.bands; ++band)
      total += work(band);
    int64_t threads = threadsFor(medium.bandCost * static_cast<double>(total * steps) /
                                 static_cast<double>(medium.columns));
    edges.assign(1, 0);
    int64_t done = 0;
    for (int64_t band = 0; std::ssize(edges) < threads && band + 2 * steps <= medium.bands;
         ++band) {
      if (done >= shareOf(total, std::ssize(edges), threads) && band >= edges.back() + 2 * steps)
        edges.push_back(band);
      done += work(band);
    }
    edges.push_back(medium.bands);
  }

  void runTrapezoid(int64_t begin, int64_t end, int64_t steps) {
    for (int64_t front = begin; front < end; ++front)
      for (int64_t step = 0; step < steps && front - step >= begin + step; ++step)
        advance(step, front - step);
  }

  void runTriangle(int64_t edge, int64_t steps) {
    for (int64_t step = 1; step < steps; ++step)
      for (int64_t band = edge - step; band < edge + step; ++band)
        advance(step, band < 0 ? band + medium.bands : band);
  }

  void advance(int64_t step, int64_t band) {
    auto source = static_cast<int>((current + step) % 2);
    Window window = stencil.skipsUnchanged ? withinReach(changed[source], band) : whole;
    if (!window.isEmpty()) {
      medium.advance(source, band, window);
      window = tracksChanges ? medium.difference(band, window) : whole;
    }
    changed[1 - source][band] = window;
  }

  Window withinReach(const std::vector<Window> &changes, int64_t band) const {
    int64_t last = medium.bands - 1;
    Window window = changes[band];
    if (band > 0 || medium.wraps)
      window = window.unite(changes[band > 0 ? band - 1 : last]);
    if (band < last || medium.wraps)
      window = window.unite(changes[band < last ? band + 1 : 0]);
    if (window.isEmpty())
      return {};
    window = {window.first - medium.columnMargin, window.end + medium.columnMargin};
    if (medium.wraps && (window.first < 0 || window.end > whole.end))
      return whole;
    return {std::max<int64_t>(window.first, 0), std::min(window.end, whole.end)};
  }

  Medium &medium;
  const Stencil &stencil;
  bool tracksChanges;
  Window whole;
  /// For each copy and band, what the step that last wrote it changed.
  std::array<std::vector<Window>, 2> changed;
  std::vector<int64_t> edges;
};

} // namespace

void Medium::cut(int64_t layers, int64_t thickness) {
  allLayers = layers;
  bandLayers = std::clamp<int64_t>(thickness, 1, layers);
  bands = layers / bandLayers;
}

int runSteps(Medium &medium, const Stencil &stencil, int64_t steps, Progress *run) {
  Scheduler scheduler(medium, stencil, steps < 0);
  int64_t left = steps < 0 ? INT64_MAX : steps;
  do {
    int64_t taken = scheduler.runBlock(left);
    left -= taken;
    if (run)
      run->steps = run->steps + taken;
  } while (left > 0 && !scheduler.hasSettled());
  return scheduler.current;
}

} // namespace mgs::runtime
