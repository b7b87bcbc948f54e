// The worker threads. A step of a lattice may take a few microseconds, which is less than a
// library's barrier does, and it must not wait for a worker that the system is not running.
#pragma once

#include "runtime/Threads.h"

namespace mgs::runtime {

/// Runs each of `count` tasks, the first on this thread. One that raises an error is run again, to
/// report it, once the earlier ones have passed.
void runOnTeam(int64_t count, TaskRef task);

/// Whether workers may be running.
bool isTeamBusy();

void dismissTeam();

} // namespace mgs::runtime
