#include "frontend/Colour.h"

#include <fmt/core.h>

#include <cstdlib>
#include <unistd.h>

namespace mgs {
namespace {

std::string_view environmentValue(const char *name) {
  const char *value = std::getenv(name);
  return value ? value : "";
}

} // namespace

Painter::Painter(std::FILE *stream)
    : isOn(isatty(fileno(stream)) != 0 && environmentValue("NO_COLOR").empty() &&
           environmentValue("TERM") != "dumb") {}

std::string Painter::operator()(Colour colour, std::string_view text) const {
  constexpr std::string_view codes[] = {"1", "1;31", "1;32", "1;35", "1;36"};
  return isOn ? fmt::format("\033[{}m{}\033[0m", codes[static_cast<std::size_t>(colour)], text)
              : std::string(text);
}

} // namespace mgs
