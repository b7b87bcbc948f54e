#pragma once

#include <cstdint>
#include <cstdio>
#include <string>
#include <string_view>

namespace mgs {

enum class Colour : std::uint8_t { Bold, Red, Green, Magenta, Cyan };

/// Colours the text for a stream, if that is a terminal and the user has not set `NO_COLOR`.
class Painter {
public:
  explicit Painter(std::FILE *stream);

  std::string operator()(Colour colour, std::string_view text) const;

private:
  bool isOn;
};

} // namespace mgs
