// Task k is always offered to worker k, so that its data stays in one core's cache. If the worker
// has not begun by the time that the main thread is free, the main thread takes the task back.
#include "runtime/Team.h"

#include <array>
#include <atomic>
#include <chrono>

#include <emmintrin.h>
#include <pthread.h>
#include <sched.h>

namespace mgs::runtime {
namespace {

/// Tasks do not recurse, so they have no use for the large stack that `ulimit -s` may ask for.
constexpr size_t stackBytes = size_t{8} << 20;

enum class State : uint32_t { Idle, Asleep, Offered, Running, Failed, Dismissed };

/// Spins for about as long as going to sleep and being woken would take. Tells whether `isOver`
/// came true.
template <class IsOver> bool spinUntil(IsOver isOver) {
  using Clock = std::chrono::steady_clock;
  constexpr int spinsPerLook = 256;
  constexpr std::chrono::microseconds patience(200);
  for (Clock::time_point start{};;) {
    for (int spin = 0; spin < spinsPerLook; ++spin, _mm_pause())
      if (isOver())
        return true;
    if (start == Clock::time_point())
      start = Clock::now();
    else if (Clock::now() - start > patience)
      return false;
  }
}

/// On a cache line of its own.
struct alignas(64) Worker {
  std::atomic<State> state = State::Idle;
  /// Whether the main thread has gone to sleep until the task is over.
  std::atomic<bool> isAwaited = false;
  TaskRef task;
  int64_t index = 0;
  pthread_t thread{};

  bool change(State from, State to) { return state.compare_exchange_strong(from, to); }

  void tell(State next) {
    if (state.exchange(next) == State::Asleep)
      state.notify_all();
  }

  void serve() {
    auto isCalled = [&] { return state == State::Offered || state == State::Dismissed; };
    while (state != State::Dismissed) {
      if (state == State::Offered && change(State::Offered, State::Running)) {
        state = completes(task, index) ? State::Idle : State::Failed;
        if (isAwaited)
          state.notify_all();
      } else if (!spinUntil(isCalled) && change(State::Idle, State::Asleep)) {
        state.wait(State::Asleep);
      }
    }
  }

  /// Tells whether the task that was offered ran without an error.
  bool finish() {
    if (state == State::Offered && change(State::Offered, State::Idle))
      return completes(task, index);
    if (!spinUntil([&] { return state != State::Running; })) {
      isAwaited = true;
      state.wait(State::Running);
      isAwaited = false;
    }
    return state != State::Failed || !change(State::Failed, State::Idle);
  }
};

/// The first stands for the main thread.
std::array<Worker, maxThreads> workers;
int64_t started = 1;
bool wasRefused = false, isBusy = false;
cpu_set_t allowedCores;

/// Linux may start a thread on its maker's core, and take milliseconds to move it. So a worker is
/// born elsewhere, and then allows itself every core again.
void avoidThisCore(pthread_attr_t &attributes) {
  const int here = sched_getcpu();
  if (here < 0 || sched_getaffinity(0, sizeof allowedCores, &allowedCores) != 0)
    return;
  cpu_set_t others = allowedCores;
  CPU_CLR(here, &others);
  if (CPU_COUNT(&others) > 0)
    pthread_attr_setaffinity_np(&attributes, sizeof others, &others);
}

/// The task of a worker that the system refuses is simply never begun.
void startUpTo(int64_t count) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stackBytes);
  avoidThisCore(attributes);
  auto serve = [](void *worker) -> void * {
    sched_setaffinity(0, sizeof allowedCores, &allowedCores);
    static_cast<Worker *>(worker)->serve();
    return nullptr;
  };
  while (started < count && !wasRefused) {
    Worker &worker = workers[started];
    wasRefused = pthread_create(&worker.thread, &attributes, serve, &worker) != 0;
    started += wasRefused ? 0 : 1;
  }
  pthread_attr_destroy(&attributes);
}

} // namespace

bool isTeamBusy() { return isBusy; }

void runOnTeam(int64_t count, TaskRef task) {
  isBusy = true;
  for (int64_t index = 1; index < count; ++index) {
    workers[index].task = task;
    workers[index].index = index;
    workers[index].tell(State::Offered);
  }
  if (started < count)
    startUpTo(count);
  for (int64_t index = 0; index < count; ++index)
    if (!(index == 0 ? completes(task, 0) : workers[index].finish()))
      task.run(task.task, index);
  isBusy = false;
}

void dismissTeam() {
  for (; started > 1; --started) {
    Worker &worker = workers[started - 1];
    worker.tell(State::Dismissed);
    pthread_join(worker.thread, nullptr);
    worker.state = State::Idle;
  }
}

} // namespace mgs::runtime
