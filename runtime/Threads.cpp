#include "runtime/Threads.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cctype>
#include <csetjmp>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <mutex>
#include <pthread.h>
#include <sched.h>
#include <string_view>
#include <unistd.h>
#include <utility>
#include <vector>

/// From OpenMP 5. Its header comes with one compiler only, and the linter is another.
extern "C" int omp_pause_resource_all(int kind);

namespace mgs::runtime {
namespace {

/// Starting or waking a thread costs about a tenth of this.
constexpr double instructionsPerThread = 1e6;
constexpr int64_t maxThreads = 256;
/// A thread's stack and malloc arena take address space, which may be short.
constexpr size_t bytesPerThread = size_t{256} << 20;
/// Kernels do not recurse, so they have no use for the large stack that `ulimit -s` may ask for.
constexpr size_t stackBytes = size_t{8} << 20;

int64_t threadLimit = 1;
thread_local std::jmp_buf *escape = nullptr;
/// The threads that OpenMP has kept from its last team, with the main one.
int64_t teamSize = 1;

/// The stack that OpenMP will ask for. Its variable is in KB, unless a letter follows.
size_t stackOfWorker() {
  const char *text = std::getenv("OMP_STACKSIZE");
  if (!text)
    return stackBytes;
  char *unit = nullptr;
  size_t count = std::strtoull(text, &unit, 10);
  size_t power =
      std::string_view("BKMG").find(static_cast<char>(std::toupper(unit[std::strspn(unit, " ")])));
  return std::max(stackBytes, count << 10 * (power == std::string_view::npos ? 1 : power));
}

pthread_attr_t withStack(size_t bytes) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  return attributes;
}

/// How many of `wanted` more threads the system would start. OpenMP exits if it is refused one.
int64_t threadsOnOffer(int64_t wanted) {
  static std::mutex gate;
  auto wait = [](void *) -> void * {
    std::scoped_lock passing(gate);
    return nullptr;
  };
  static const pthread_attr_t likeWorker = withStack(stackOfWorker());
  std::vector<pthread_t> started;
  gate.lock();
  for (pthread_t thread{};
       std::ssize(started) < wanted && pthread_create(&thread, &likeWorker, wait, nullptr) == 0;)
    started.push_back(thread);
  gate.unlock();
  for (pthread_t thread : started)
    pthread_join(thread, nullptr);
  return std::ssize(started);
}

void resizeTeam(int64_t wanted) {
  teamSize = wanted <= teamSize ? wanted : teamSize + threadsOnOffer(wanted - teamSize);
  if (teamSize < wanted)
    threadLimit = teamSize;
}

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

  static const pthread_attr_t defaults = withStack(stackBytes);
  pthread_setattr_default_np(&defaults);
}

int64_t threadsFor(double instructions) {
  return static_cast<int64_t>(
      std::clamp(instructions / instructionsPerThread, 1.0, static_cast<double>(threadLimit)));
}

void runTasks(int64_t count, TaskRef task) {
  resizeTeam(count);
  std::array<std::atomic<bool>, maxThreads> isDone{};
#pragma omp parallel for schedule(static, 1) num_threads(teamSize)
  for (int64_t index = 0; index < count; ++index) {
    if (!completes(task, index)) {
      // An earlier task that fails too ends the program, and this wait with it.
      constexpr useconds_t millisecond = 1000;
      while (!std::all_of(isDone.begin(), isDone.begin() + index, std::identity()))
        usleep(millisecond);
      task.run(task.task, index);
    }
    isDone[index] = true;
  }
}

void stopThreads() {
  constexpr int pauseHard = 2;
  omp_pause_resource_all(pauseHard);
  teamSize = 1;
}

void abandonTaskIfAny() {
  if (escape)
    std::longjmp(*escape, 1);
}

} // namespace mgs::runtime
