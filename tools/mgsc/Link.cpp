#include "Link.h"

#include "Files.h"
#include "Libraries.h"

#include "runtime/Streams.h"

#include <fmt/core.h>
#include <llvm/ADT/ScopeExit.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/MemoryBuffer.h>
#include <llvm/Support/Path.h>
#include <llvm/Support/Program.h>

#include <csignal>
#include <cstring>
#include <fstream>
#include <sys/mman.h>
#include <unistd.h>

namespace mgs {
namespace {

namespace fs = llvm::sys::fs;

/// The runtime is found from the compiler's own place, so the two can be moved together.
std::string runtimeLibrary() {
  std::string compiler = fs::getMainExecutable(nullptr, nullptr);
  llvm::StringRef prefix = llvm::sys::path::parent_path(llvm::sys::path::parent_path(compiler));
  return (prefix + "/lib/mgsc/libmgs_runtime.a").str();
}

std::optional<std::string> findDriver() {
  for (const char *name : {"c++", "g++", "clang++"})
    if (llvm::ErrorOr<std::string> path = llvm::sys::findProgramByName(name))
      return *path;
  complain("no C++ driver (c++, g++ or clang++) is on the PATH to link with; install g++");
  return std::nullopt;
}

/// LLVM's own function would replace each `%` in the name of the folder above.
std::optional<std::string> makeTemporaryFolder() {
  llvm::SmallString<128> above;
  llvm::sys::path::system_temp_directory(/*erasedOnReboot=*/true, above);
  // The driver would take a relative path that starts with a dash for a flag.
  std::string folder = (above.starts_with("/") ? "" : "./") + std::string(above) + "/mgsc-XXXXXX";
  if (mkdtemp(folder.data()))
    return folder;
  complain(
      fmt::format("cannot make a temporary folder in {}: {}", above.c_str(), std::strerror(errno)));
  return std::nullopt;
}

} // namespace

std::optional<std::string> link(std::string_view object) {
  std::optional<std::string> driver = findDriver();
  if (!driver)
    return std::nullopt;
  std::string runtime = runtimeLibrary();
  if (!fs::exists(runtime)) {
    complain("the runtime library is missing: " + runtime);
    return std::nullopt;
  }
  const std::optional<std::string> folder = makeTemporaryFolder();
  if (!folder)
    return std::nullopt;
  auto cleanUp = llvm::make_scope_exit([&] { std::ignore = fs::remove_directories(*folder); });
  std::string input = *folder + "/program.o";
  std::string output = *folder + "/program";
  // `writeFile` would wait for the disk.
  if (!(std::ofstream(input) << object << std::flush)) {
    complain(fmt::format("cannot write {}: {}", input, std::strerror(errno)));
    return std::nullopt;
  }

  // If the caller of mgsc had this ignored, the driver's exit status would be lost.
  std::signal(SIGCHLD, SIG_DFL);
  std::string problem;
  std::vector<llvm::StringRef> command{*driver, input, runtime, "-Wl,--gc-sections", "-o", output};
#ifdef __SANITIZE_ADDRESS__
  command.emplace_back("-fsanitize=address,undefined");
#endif
  for (const FormatLibrary &library : formatLibrariesFor(object))
    command.emplace_back(library.linkFlag);
  int status = llvm::sys::ExecuteAndWait(*driver, command, std::nullopt, {}, 0, 0, &problem);
  if (auto executable = llvm::MemoryBuffer::getFile(output); status == 0 && executable)
    return (*executable)->getBuffer().str();
  complain(
      fmt::format("linking with {} failed{}{}", *driver, problem.empty() ? "" : ": ", problem));
  return std::nullopt;
}

void execute(std::string_view executable, std::vector<std::string> arguments) {
  std::vector<char *> argv;
  argv.reserve(arguments.size() + 1);
  for (std::string &argument : arguments)
    argv.push_back(argument.data());
  argv.push_back(nullptr);
  int file = memfd_create("program", MFD_CLOEXEC);
  if (file >= 0 && runtime::writeAll(file, executable))
    fexecve(file, argv.data(), environ);
  complain(fmt::format("cannot start the program: {}", std::strerror(errno)));
}

} // namespace mgs
