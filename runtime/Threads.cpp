#include "runtime/Threads.h"

#include <algorithm>
#include <atomic>
#include <csetjmp>
#include <sched.h>
#include <utility>

namespace mgs::runtime {
namespace {

/// Starting or waking a thread costs about a tenth of this.
constexpr double instructionsPerThread = 1e6;
constexpr int64_t maxThreads = 256;
/// A thread's stack and malloc arena take address space, which may be short.
constexpr size_t bytesPerThread = size_t{256} << 20;

int64_t threadLimit = 1;
thread_local std::jmp_buf *escape = nullptr;

} // namespace

// Generated code has no exceptions and a kernel owns nothing, so an error can jump straight out.
bool completes(TaskRef task, int64_t index) {
  std::jmp_buf here;
  std::jmp_buf *const outer = std::exchange(escape, &here);
  if (setjmp(here) != 0) {
    escape = outer;
    return false;
  }
  task.run(task.task, index);
  escape = outer;
  return true;
}

void setUpThreads(int64_t requested, size_t memory) {
  cpu_set_t cores;
  if (requested == 0)
    requested = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
  auto affordable = static_cast<int64_t>(memory / bytesPerThread);
  threadLimit = std::clamp<int64_t>(std::min(requested, affordable), 1, maxThreads);
}

int64_t threadsFor(double instructions) {
  return static_cast<int64_t>(
      std::clamp(instructions / instructionsPerThread, 1.0, static_cast<double>(threadLimit)));
}

void runTasks(int64_t count, TaskRef task) {
  std::atomic<bool> failed = false;
#pragma omp parallel for schedule(static, 1) num_threads(count)
  for (int64_t index = 0; index < count; ++index)
    if (!completes(task, index))
      failed = true;
  for (int64_t index = 0; failed && index < count; ++index)
    task.run(task.task, index);
}

void abandonTaskIfAny() {
  if (escape)
    std::longjmp(*escape, 1);
}

} // namespace mgs::runtime
