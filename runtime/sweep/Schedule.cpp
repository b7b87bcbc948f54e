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
//
// Blocking changes the order in which errors would be met. So an error only stops the later steps,
// and once the block is through, the earliest failing band of the earliest step is run again.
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

/// A step of a block, and a band. Earlier ones are less.
using Moment = std::pair<int64_t, int64_t>;
constexpr Moment never{INT64_MAX, 0};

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
    failures.assign(slabs, never);
    inParallel(slabs, [&](int64_t slab) { runTrapezoid(slab, steps); });
    std::ranges::fill(failures, std::ranges::min(failures));
    if (steps > 1)
      inParallel(slabs, [&](int64_t slab) { runTriangle(slab, steps); });
    if (Moment first = std::ranges::min(failures); first != never)
      advance(first.first, first.second);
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

  void runTrapezoid(int64_t slab, int64_t steps) {
    for (int64_t front = edges[slab]; front < edges[slab + 1]; ++front)
      for (int64_t step = 0; step < steps && front - step >= edges[slab] + step; ++step)
        attempt({step, front - step}, failures[slab]);
  }

  void runTriangle(int64_t slab, int64_t steps) {
    for (int64_t step = 1; step < steps; ++step)
      for (int64_t band = edges[slab] - step; band < edges[slab] + step; ++band)
        attempt({step, band < 0 ? band + medium.bands : band}, failures[slab]);
  }

  void attempt(Moment moment, Moment &failure) {
    auto task = [&](int64_t band) { advance(moment.first, band); };
    if (moment < failure && !completes(TaskRef(task), moment.second))
      failure = moment;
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
  /// The first that each slab's thread knows of.
  std::vector<Moment> failures;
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
