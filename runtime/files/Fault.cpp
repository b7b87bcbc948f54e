#include "runtime/files/Fault.h"

#include "runtime/Strings.h"
#include "runtime/files/Text.h"

#include <algorithm>

namespace mgs::runtime {

void fail(std::string message) { throw Fault{std::move(message)}; }

std::string excerpt(std::string_view text) {
  constexpr size_t enough = 40;
  size_t length = std::min(text.size(), enough);
  while (length < text.size() && !startsCodePoint(text[length]))
    ++length;
  std::string quoted = quote(text.substr(0, length));
  std::ranges::replace_if(quoted, isControl, '?');
  return length < text.size() ? quoted + "..." : quoted;
}

std::string counted(size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string listed(std::span<const char *const> names) {
  std::string list;
  for (size_t index = 0; index < names.size(); ++index)
    list.append(index == 0                 ? "`"
                : index + 1 < names.size() ? ", `"
                                           : " or `")
        .append(names[index])
        .append("`");
  return list;
}

} // namespace mgs::runtime
