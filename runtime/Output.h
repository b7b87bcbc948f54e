// Standard output, through a buffer of our own that a signal handler may flush.
#pragma once

#include <string_view>

namespace mgs::runtime {

void printLine(std::string_view line);
/// Adds no line end, and flushes.
void printText(std::string_view text);

/// A failure to write is a run-time error.
void flushOutput();
bool tryFlushOutput();

bool writeAll(int descriptor, std::string_view text);

} // namespace mgs::runtime
