// The matching loops. The plan of a `trans` says which one it gets.
#pragma once

#include "codegen/loops/Application.h"

namespace mgs::codegen {

/// Consumes the operand of `trans`, and gives the result.
View emitTrans(Emitter &emitter, const ir::Op &trans);

/// The whole of a `fixpoint` from `self`, whose only step is `trans`.
View emitFixpointInPlace(Emitter &emitter, const ir::Op &iteration, const ir::Op &trans, View self);

/// Raises the structural error if the collection has a fixed shape and vacated cells.
void requireFull(Emitter &emitter, const ir::Op &trans, View self);

View emitSearch(const Application &application);
View emitStencil(const Application &application);
View emitScan(const Application &application);

/// Whether a bag has few enough distinct values to be rewritten by their counts.
Value *suitsBulk(Emitter &emitter, const ir::Op &trans, View self);
View emitBulk(Emitter &emitter, const ir::Op &trans, View self);

View emitPairs(const Application &application);

/// Selects and overwrites the occurrences of a rule whose items lie in different rows. `tryStart`
/// does so for one start, wherever a vector cannot be used.
void searchRowwise(const Application &application, const ir::Rule &rule, const Scratch &taken,
                   llvm::function_ref<void(const Position &)> tryStart);

} // namespace mgs::codegen
