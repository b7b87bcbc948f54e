#include "runtime/Growth.h"

#include "runtime/Errors.h"
#include "runtime/Memory.h"
#include "runtime/Numbers.h"
#include "runtime/Strings.h"

#include <algorithm>
#include <cstdlib>
#include <string>

namespace mgs::runtime {

void setUpGrowthLimit() {
  const char *text = std::getenv("MGS_GROWTH_LIMIT");
  if (!text || !*text)
    return;
  int64_t megabytes = parseInt(text).value_or(0);
  if (megabytes < 1)
    commandLineError("MGS_GROWTH_LIMIT needs a whole number of MB, at least 1, not " + quote(text));
  Allowance::limit = std::min(megabytes, INT64_MAX / Allowance::megabyte) * Allowance::megabyte;
}

int64_t Allowance::bytesEach(int64_t length) const {
  return ownBytes + std::min(bytesInSmallBlocks() / std::max<int64_t>(length, 1), mostPointedTo);
}

void Allowance::checkClosely(int64_t length) const {
  if (fits(length, bytesEach(length)))
    return;
  std::string what = fits(length, ownBytes)
                         ? "a collection, with the small values that the program holds,"
                         : "a collection or string";
  runtimeError(nullptr, "out of memory: " + what + " would grow past " +
                            std::to_string(limit / megabyte) +
                            " MB, the limit; MGS_GROWTH_LIMIT sets it, in MB");
}

int64_t Allowance::capacityNearLimit(int64_t length, int64_t wanted) const {
  // What new elements will point to is a guess, which could lead to the limit in ever smaller
  // steps.
  int64_t guess = std::max(limit / bytesEach(length), length + length / 32);
  return std::max(length, std::min({wanted, guess, limit / ownBytes}));
}

} // namespace mgs::runtime
