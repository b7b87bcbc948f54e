#include "runtime/Output.h"

#include "runtime/Errors.h"
#include "runtime/Progress.h"
#include "runtime/Streams.h"

#include <array>
#include <cerrno>
#include <cstring>
#include <string>
#include <unistd.h>
#include <utility>

namespace mgs::runtime {
namespace {

std::array<char, size_t{1} << 16> buffer;
size_t buffered = 0;

} // namespace

void printText(std::string_view text) {
  while (!text.empty()) {
    if (buffered == buffer.size())
      flushOutput();
    size_t copied = text.copy(buffer.data() + buffered, buffer.size() - buffered);
    buffered += copied;
    text.remove_prefix(copied);
  }
}

void printLine(std::string_view line) {
  static const bool watched = isatty(STDOUT_FILENO) != 0;
  printText(line);
  printText("\n");
  if (watched)
    flushOutput();
}

void flushOutput() {
  if (!tryFlushOutput())
    runtimeError(nullptr, std::string("cannot write to standard output: ") + std::strerror(errno));
}

bool tryFlushOutput() {
  ProgressPause pause;
  return writeAll(STDOUT_FILENO, {buffer.data(), std::exchange(buffered, 0)});
}

} // namespace mgs::runtime
