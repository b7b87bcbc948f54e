#include "runtime/Growth.h"

#include "runtime/Errors.h"
#include "runtime/Numbers.h"
#include "runtime/Strings.h"

#include <algorithm>
#include <cstdlib>
#include <string>

namespace mgs::runtime {

void detail::failForGrowth() {
  runtimeError(nullptr, "out of memory: a collection or string would grow past " +
                            std::to_string(growthLimit / megabyte) +
                            " MB, the limit; MGS_GROWTH_LIMIT sets it, in MB");
}

void setUpGrowthLimit() {
  const char *text = std::getenv("MGS_GROWTH_LIMIT");
  if (!text || !*text)
    return;
  int64_t megabytes = parseInt(text).value_or(0);
  if (megabytes < 1)
    commandLineError("MGS_GROWTH_LIMIT needs a whole number of MB, at least 1, not " + quote(text));
  detail::growthLimit = std::min(megabytes, INT64_MAX / detail::megabyte) * detail::megabyte;
}

} // namespace mgs::runtime
