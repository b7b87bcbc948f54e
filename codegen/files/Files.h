// Reading and writing files, and `read`. What depends on a type is generated for that type.
#pragma once

#include "codegen/Emitter.h"
#include "runtime/FileAbi.h"

namespace mgs::codegen {

// Files.cpp
Fields emitFileOp(Emitter &e, const ir::Op &op);
/// The runtime's `Choices` for the constructors of a variant, or for `bool`.
llvm::Constant *describeChoices(Unit &unit, const ir::Type *type);

// Read.cpp
Fields emitRead(Emitter &e, const ir::Op &op);

// Csv.cpp
View emitReadCsv(Emitter &e, const ir::Op &op);
void emitWriteCsv(Emitter &e, const ir::Op &op);

} // namespace mgs::codegen
