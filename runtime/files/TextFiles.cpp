// `read_text`, `read_lines` and `write_text`.
#include "runtime/FileAbi.h"
#include "runtime/Strings.h"
#include "runtime/files/Disk.h"

namespace mgs::runtime {

String *mgs_read_text(const char *place, const String *path) {
  return reportingAt(place, [&] { return newString(withUnixLineEnds(readText(path).contents)); });
}

View mgs_read_lines(const char *place, const String *path, const Layout *strings) {
  Text text = reportingAt(place, [&] { return readText(path); });
  Collection *lines = mgs_new_builder(strings, 4);
  for (std::string_view rest = text.contents; !rest.empty();)
    pushString(lines, takeLine(rest));
  return mgs_finish(lines, lines->end);
}

void mgs_write_text(const char *place, const String *path, const String *text) {
  reportingAt(place, [&] { writeFile(textOf(path), textOf(text)); });
}

} // namespace mgs::runtime
