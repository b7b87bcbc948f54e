#include "LargeStack.h"

#include <algorithm>

#include <pthread.h>
#include <sys/resource.h>

namespace mgs {
namespace {

/// Below this, the main thread's own stack is as good.
constexpr std::size_t smallestStack = std::size_t{16} << 20;

/// Untouched stack costs only addresses, but where those are rationed the heap needs most of them.
std::size_t affordableStack() {
  rlimit addressSpace{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &addressSpace);
  return std::min<std::size_t>(largeStackBytes, addressSpace.rlim_cur / 4);
}

struct Job {
  const std::function<int()> &work;
  int result = 0;
};

bool runOnThread(Job &job, std::size_t stackSize) {
  auto start = [](void *argument) -> void * {
    Job &job = *static_cast<Job *>(argument);
    job.result = job.work();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_t thread;
  const bool started = pthread_attr_setstacksize(&attributes, stackSize) == 0 &&
                       pthread_create(&thread, &attributes, start, &job) == 0;
  pthread_attr_destroy(&attributes);
  if (started)
    pthread_join(thread, nullptr);
  return started;
}

} // namespace

int runOnLargeStack(const std::function<int()> &work) {
  Job job{work};
  for (std::size_t size = affordableStack(); size >= smallestStack; size /= 2)
    if (runOnThread(job, size))
      return job.result;
  return work();
}

} // namespace mgs
