#include "runtime/Stack.h"

#include "runtime/Errors.h"
#include "runtime/Memory.h"

#include <algorithm>
#include <array>
#include <csignal>
#include <pthread.h>
#include <sys/mman.h>
#include <ucontext.h>

namespace mgs::runtime {
namespace {

constexpr size_t guardBytes = size_t{1} << 20;
/// Below this depth the stack takes huge pages, so that a runaway recursion ends sooner.
constexpr size_t shallowBytes = size_t{8} << 20;

std::byte *guard = nullptr;
std::array<std::byte, size_t{64} << 10> handlerStack;

void onFault(int /*signal*/, siginfo_t *fault, void * /*context*/) {
  auto *address = static_cast<std::byte *>(fault->si_addr);
  if (address >= guard && address < guard + guardBytes)
    runtimeError(nullptr, "stack overflow");
  // Anything else is a bug. The handler has been reset, so returning lets it show as one.
}

void watchGuard() {
  stack_t stack{handlerStack.data(), 0, handlerStack.size()};
  sigaltstack(&stack, nullptr);
  struct sigaction action{};
  action.sa_sigaction = onFault;
  action.sa_flags = static_cast<int>(SA_SIGINFO | SA_ONSTACK | SA_RESETHAND);
  sigaction(SIGSEGV, &action, nullptr);
}

void switchStacks(void (*body)(), size_t bytes) {
  watchGuard();
  ucontext_t caller{};
  ucontext_t callee{};
  getcontext(&callee);
  callee.uc_stack = {guard + guardBytes, 0, bytes};
  callee.uc_link = &caller;
  makecontext(&callee, body, 0);
  swapcontext(&caller, &callee);
}

/// AddressSanitizer cannot follow a switch of stacks. A thread is not the rule, because it slows
/// malloc.
void runOnThread(void (*body)(), size_t bytes) {
  auto start = [](void *argument) -> void * {
    watchGuard();
    (*static_cast<void (**)()>(argument))();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, guard + guardBytes, bytes);
  pthread_t thread{};
  if (pthread_create(&thread, &attributes, start, static_cast<void *>(&body)) != 0)
    outOfMemory();
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

} // namespace

size_t stackBytesFor(size_t memory) {
  constexpr size_t megabyte = size_t{1} << 20;
  return std::clamp(memory / 3 / megabyte, size_t{1}, size_t{2048}) * megabyte;
}

void runOnLargeStack(void (*body)(), size_t bytes) {
  void *area = mmap(nullptr, guardBytes + bytes, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (area == MAP_FAILED)
    outOfMemory();
  guard = static_cast<std::byte *>(area);
  mprotect(guard, guardBytes, PROT_NONE);
  if (bytes > shallowBytes)
    madvise(guard + guardBytes, bytes - shallowBytes, MADV_HUGEPAGE);
  (isSanitized ? runOnThread : switchStacks)(body, bytes);
  munmap(area, guardBytes + bytes);
}

} // namespace mgs::runtime
