#include "Target.h"

#include "runtime/files/Png.h"

namespace mgs::runtime {

void readInput(const std::string &bytes) {
  Picture picture = decodePng("input", bytes);
  require(std::ssize(picture.cells) == picture.height * picture.width);
}

} // namespace mgs::runtime
