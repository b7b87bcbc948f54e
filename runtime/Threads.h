// Work on several threads, through OpenMP. Only the main thread allocates, prints or draws.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mgs::runtime {

/// `requested` is zero for one thread on each core.
void setUpThreads(int64_t requested, size_t memory);

/// How many threads are worth starting for about this many instructions.
int64_t threadsFor(double instructions);

void runTasks(int64_t count, void (*run)(const void *task, int64_t index), const void *task);

/// Calls `task` with each index below `count`, on a thread each. If one raises an error, all are
/// run again in order, so that the error reported is the one that a single thread would meet.
template <class Task> void inParallel(int64_t count, const Task &task) {
  auto run = [](const void *erased, int64_t index) { (*static_cast<const Task *>(erased))(index); };
  if (count == 1)
    task(0);
  else
    runTasks(count, run, &task);
}

/// Where part `index` of `count` equal parts of `total` begins.
inline int64_t shareOf(int64_t total, int64_t index, int64_t count) {
  return total * index / count;
}

/// Returns only if this thread is not within `inParallel`.
void abandonTaskIfAny();

} // namespace mgs::runtime
