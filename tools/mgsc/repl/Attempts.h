// How the top level undoes a phrase: by not having run it.
//
// Each phrase is compiled and run in a child process. If it succeeds, the child ends its parent and
// carries on as the top level. If it ends in any other way, the parent carries on, with its names,
// heap, loaded code and random numbers just as they were. So errors, stack overflow and lack of
// memory are handled as in an executable, Ctrl-C needs no polling in any loop, and nothing leaks.
//
//     supervisor --- top level --- attempt, fails
//                             \--- attempt, succeeds: the next top level --- ...
//
// The supervisor is the process that the user started. It stays, so that the shell has something to
// wait for and to signal; it adopts each new top level, and passes on Ctrl-C.

#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include <cstdint>

namespace mgs::repl {

/// Runs the top level under this process, and gives its exit status.
int supervise(llvm::function_ref<int()> topLevel);

enum class Outcome : std::uint8_t { Succeeded, Failed, Interrupted, OutputClosed };

/// What `work` does to this process lasts only if it returns true. It must leave no thread running.
Outcome attempt(llvm::function_ref<bool()> work);

} // namespace mgs::repl
