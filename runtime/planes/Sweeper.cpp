#include "runtime/planes/Sweeper.h"

#include "runtime/Threads.h"

#include <atomic>
#include <mutex>

namespace mgs::runtime {
namespace {

int64_t identityOf(Combine combine) {
  return combine == Combine::Minimum ? INT64_MAX : combine == Combine::Maximum ? INT64_MIN : 0;
}

int64_t combined(Combine combine, int64_t a, int64_t b) {
  if (combine == Combine::Sum)
    return static_cast<int64_t>(static_cast<uint64_t>(a) + static_cast<uint64_t>(b));
  return combine == Combine::Minimum ? std::min(a, b) : std::max(a, b);
}

void noteWantedMargins(const Kernel &kernel, const Patch &patch) {
  static std::mutex lock;
  const std::scoped_lock alone(lock);
  for (int axis = 0; axis < maxRank; ++axis)
    kernel.memory->margins[axis] =
        std::max(kernel.memory->margins[axis], patch.wantedMargins[axis]);
}

} // namespace

double Launch::layerCost() const {
  // The two ends of a ring fill each other's ghosts, so one thread must have both.
  if (frame.box.rank == 1 && ghosts == Ghosts::FarSide)
    return 0;
  const int64_t cells = frame.box.size / frame.box.layers();
  return static_cast<double>(cells) * static_cast<double>(kernel.cost) / 64;
}

Sweeper::Sweeper(const Launch &launch, std::span<const SharedPlane> inputs,
                 std::span<const SharedPlane> outputs)
    : launch(launch), outputs(outputs) {
  const Frame &frame = launch.frame;
  firstCells.reserve(inputs.size() + outputs.size());
  for (std::span<const SharedPlane> planes : {inputs, outputs})
    for (const SharedPlane &plane : planes) {
      firstCells.push_back(plane->firstCell());
      layerBytes += plane->digits * plane->bytesOf(frame.strides.front() * launch.layerStep());
    }
  common.inputs = firstCells.data();
  common.outputs = firstCells.data() + inputs.size();
  std::ranges::copy(frame.box.extents, common.extents);
  std::ranges::copy(frame.padding.margins, common.margins);
  std::ranges::copy(frame.strides, common.strides);
  common.digitBytes = frame.cells / 8;
}

bool Sweeper::sweep(int64_t firstLayer, int64_t endLayer, Window columns, int64_t *totals) const {
  const Kernel &kernel = launch.kernel;
  if (launch.frame.box.rank == 1)
    columns = {firstLayer, endLayer};
  Patch patch = common;
  patch.firstLayer = firstLayer;
  patch.endLayer = endLayer;
  patch.firstColumn = columns.first & -kernel.lanes;
  patch.endColumn = columns.end;
  patch.totals = totals;

  bool passed = false;
  auto run = [&](int64_t) { passed = kernel.sweep(launch.environment, &patch) != 0; };
  // An error is met again, in its proper order, by the loop that takes over from the kernel.
  if (kernel.mayRaise)
    completes(TaskRef(run), 0);
  else
    run(0);
  if (!passed) {
    noteWantedMargins(kernel, patch);
    return false;
  }
  for (const SharedPlane &plane : outputs)
    plane->fillGhosts(launch.ghosts, firstLayer, endLayer);
  return true;
}

int64_t Sweeper::threads() const {
  const int64_t layers = launch.frame.box.layers();
  return std::clamp<int64_t>(layers / launch.layerStep(), 1,
                             threadsFor(launch.layerCost() * static_cast<double>(layers)));
}

bool Sweeper::sweepShare(int64_t part, int64_t parts, int64_t *totals) const {
  constexpr int64_t stripBytes = 32 << 10;
  const Box &box = launch.frame.box;
  const int64_t step = launch.layerStep();
  const int64_t strip = step * std::max<int64_t>(stripBytes / std::max<int64_t>(layerBytes, 1), 1);
  auto boundary = [&](int64_t index) {
    return std::min(roundUp(shareOf(box.layers(), index, parts), step), box.layers());
  };
  const int64_t end = boundary(part + 1);
  for (int64_t first = boundary(part); first < end; first += strip) {
    if (launch.kernel.stopsAtTrue && totals[0] == 1)
      break;
    if (!sweep(first, std::min(first + strip, end), {0, box.width()}, totals))
      return false;
  }
  return true;
}

bool Sweeper::sweepAll() const {
  const int64_t parts = threads();
  std::atomic<bool> passed = true;
  inParallel(parts, [&](int64_t part) {
    if (!sweepShare(part, parts, nullptr))
      passed = false;
  });
  return passed;
}

bool Sweeper::reduce(std::span<int64_t> totals) const {
  const Combine *combines = launch.kernel.combines;
  const int64_t parts = combines[0] == Combine::InOrder ? 1 : threads();
  // Each part's totals have cache lines of their own.
  const int64_t stride = roundUp(std::ssize(totals), 8) + 8;
  std::vector<int64_t> partial(parts * stride);
  for (int64_t part = 0; part < parts; ++part)
    for (int64_t index = 0; index < std::ssize(totals); ++index)
      partial[part * stride + index] = part == 0 ? totals[index] : identityOf(combines[index]);

  std::atomic<bool> passed = true;
  inParallel(parts, [&](int64_t part) {
    if (!sweepShare(part, parts, &partial[part * stride]))
      passed = false;
  });
  for (int64_t index = 0; passed && index < std::ssize(totals); ++index) {
    totals[index] = partial[index];
    for (int64_t part = 1; part < parts; ++part)
      totals[index] = combined(combines[index], totals[index], partial[part * stride + index]);
  }
  return passed;
}

} // namespace mgs::runtime
