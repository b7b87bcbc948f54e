#pragma once

#include "ir/lower/Lowering.h"

namespace mgs::ir {

/// Lowers `read`, or a primitive that uses files. Reports a type that its format cannot hold.
Value *lowerFilePrimitive(Lowering &lowering, Primitive primitive, const Values &arguments,
                          const Type *result);

} // namespace mgs::ir
