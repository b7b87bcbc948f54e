#include "Target.h"

#include "runtime/files/Rle.h"

namespace mgs::runtime {

void readInput(const std::string &bytes) {
  Text text = decode("input", bytes);
  PatternSize size = parsePattern(text, [](LiveRun) {});
  require(size.height * size.width <= maxPatternCells);
  parsePattern(text, [&](LiveRun run) {
    require(run.row < size.height && run.column + run.length <= size.width &&
            run.state <= highestState);
  });
}

} // namespace mgs::runtime
