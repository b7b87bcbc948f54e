#pragma once

#include <functional>

namespace mgs {

inline constexpr std::size_t largeStackBytes = std::size_t{1} << 30;

/// Runs `work` on a stack that has room for every stage to recurse `maxNesting` deep, or on the
/// largest that can be had, and gives its result.
int runOnLargeStack(const std::function<int()> &work);

} // namespace mgs
