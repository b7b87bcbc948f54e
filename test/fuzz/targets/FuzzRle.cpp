#include "Target.h"

#include "runtime/files/Rle.h"

namespace mgs::runtime {

void readInput(const std::string &bytes) {
  CellPattern pattern = parsePattern(decode("input", bytes));
  require(pattern.height * pattern.width <= maxPatternCells);
  for (auto [row, column, length, state] : pattern.runs)
    require(row < pattern.height && column + length <= pattern.width && state <= highestState);
}

} // namespace mgs::runtime
