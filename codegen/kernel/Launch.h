// Running an operation's kernels. Each variant is tried in turn, and `otherwise` is the scalar
// loop.
#pragma once

#include "codegen/Emitter.h"

namespace mgs::codegen {

/// What is left to do once the kernels have done what they can.
struct StepsLeft {
  View state;
  Value *count;
};

/// Consumes a full collection, and applies the transformation up to `count` times. With
/// `seeksFixpoint`, no step is left once one has changed nothing. `progress` may be a null pointer.
StepsLeft applyKernels(Emitter &e, const ir::Op &trans, View self, Value *count, bool seeksFixpoint,
                       Value *progress);

Fields foldByKernels(Emitter &e, const ir::Op &fold, Code::Computation otherwise);
View generateByKernels(Emitter &e, const ir::Op &generate, llvm::function_ref<View()> otherwise);

} // namespace mgs::codegen
