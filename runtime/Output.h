// Standard output, through a buffer of our own that a signal handler may flush.
#pragma once

#include <string_view>

namespace mgs::runtime {

void printText(std::string_view text);
void printLine(std::string_view line);

/// A failure to write is a run-time error.
void flushOutput();
bool tryFlushOutput();

} // namespace mgs::runtime
