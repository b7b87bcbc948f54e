// `draw`. A character is about twice as high as it is wide, so each shows two cells: the upper half
// block in the foreground colour, over the background colour.
#include "runtime/FileAbi.h"
#include "runtime/Output.h"
#include "runtime/files/Fault.h"
#include "runtime/files/Picture.h"

namespace mgs::runtime {
namespace {

enum class Layer : uint8_t { Foreground = 38, Background = 48 };

std::string select(Layer layer, Colour colour) {
  std::string escape = "\x1b[" + std::to_string(static_cast<int>(layer)) + ";2";
  for (int channel : colour)
    escape.append(";").append(std::to_string(channel));
  return escape + "m";
}

} // namespace

void mgs_draw(const char *place, View colours) {
  Picture picture = reportingAt(place, [&] { return pictureOf(colours); });
  for (int64_t top = 0; top < picture.height; top += 2) {
    std::string line;
    for (int64_t column = 0; column < picture.width; ++column) {
      for (auto [layer, row] : {std::pair{Layer::Foreground, top}, {Layer::Background, top + 1}})
        if (row < picture.height &&
            (column == 0 || picture.at(row, column) != picture.at(row, column - 1)))
          line += select(layer, picture.at(row, column));
      line += "\u2580";
    }
    printLine(line + "\x1b[0m");
  }
}

} // namespace mgs::runtime
