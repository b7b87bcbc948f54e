#include "Files.h"

#include "frontend/Colour.h"
#include "runtime/Streams.h"
#include "runtime/files/Disk.h"

#include <fmt/core.h>

#include <unistd.h>

namespace mgs {

std::optional<std::string> readSource(const std::string &path) {
  try {
    return runtime::readBytes(path, maxSourceMegabytes);
  } catch (const runtime::Fault &fault) {
    complain(fault.message);
    return std::nullopt;
  }
}

bool writeFile(std::string_view path, std::string_view bytes, FileKind kind) {
  try {
    runtime::writeFile(path, bytes, kind == FileKind::Executable);
    return true;
  } catch (const runtime::Fault &fault) {
    complain(fault.message);
    return false;
  }
}

void tell(std::string_view text) { runtime::writeAll(STDERR_FILENO, text); }

void complain(std::string_view message) {
  tell(fmt::format("mgsc: {} {}\n", Painter(stderr)(Colour::Red, "error:"), message));
}

} // namespace mgs
