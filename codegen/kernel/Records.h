// The constant records of runtime/KernelAbi.h.
#pragma once

#include "codegen/kernel/NodeEmitter.h"

namespace mgs::codegen {

/// A `runtime::ElementFields`. Null stands for `unit`.
llvm::Constant *describeFields(Unit &unit, const ir::Type *element);

/// A `runtime::Kernel`, with its sweep. Copies of one rule share it, so that each can resume where
/// another left off.
llvm::Constant *describeKernel(Emitter &outer, const ir::Op &op, const Kernel &variant,
                               std::uint64_t environmentBytes);

} // namespace mgs::codegen
