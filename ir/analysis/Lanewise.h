#pragma once

#include "ir/IR.h"

namespace mgs::ir {

/// Whether values of this type can be held a vector at a time, one vector for each field.
bool fitsLanes(const Type &type);

/// Why a region of `trans` cannot run on a vector of elements at once, with both arms of every
/// branch evaluated; nothing if it can.
std::optional<std::string> obstacleToLanes(const Op &trans, const Block &region);

} // namespace mgs::ir
