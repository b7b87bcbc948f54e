#include "Memory.h"

#include "Files.h"
#include "Options.h"

#include "runtime/Stack.h"

#include <llvm/Support/ErrorHandling.h>

#include <algorithm>
#include <new>
#include <sys/resource.h>
#include <unistd.h>

namespace mgs {
namespace {

// These cannot use `complain`, which allocates.
[[noreturn]] void endForLackOfHeap() {
  tell("mgsc: error: out of memory\n");
  _exit(CompileFailure);
}

[[noreturn]] void endForLackOfStack() {
  tell("mgsc: error: out of memory: the program needs a deeper stack than could be had\n");
  _exit(CompileFailure);
}

/// Untouched stack costs only addresses, but where those are rationed the heap needs most of them.
std::size_t affordableStack() {
  rlimit addressSpace{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &addressSpace);
  return std::min<std::size_t>(largeStackBytes, addressSpace.rlim_cur / 4);
}

} // namespace

void reportLackOfMemory() {
  std::set_new_handler(endForLackOfHeap);
  llvm::install_bad_alloc_error_handler([](void *, const char *, bool) { endForLackOfHeap(); });
}

int runOnLargeStack(llvm::function_ref<int()> work) {
  static llvm::function_ref<int()> job;
  static int result = 0;
  job = work;
  runtime::runOnLargeStack([] { result = job(); }, affordableStack(), endForLackOfStack);
  return result;
}

} // namespace mgs
