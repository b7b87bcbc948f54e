// The calling convention, and closures.
//
// Every function uses LLVM's `tailcc`, under which any tail call runs in constant stack. Arguments
// are passed field by field, and those past the first few hundred through the runtime's memory. A
// result too large for registers goes to an address that the caller passes last, and that a tail
// call passes on.
#pragma once

#include "codegen/Code.h"

namespace mgs::codegen {

llvm::Function *declareFunction(Unit &unit, const ir::Function &function);

/// Comes first in a function.
Fields receiveArguments(Code &code, const ir::Function &function);

void emitReturn(Code &code, const ir::Type *type, FieldsRef result);

/// The fields of a result that came back in registers.
Fields returnedFields(Code &code, Value *returned, const Layout &result);

enum class CallKind : std::uint8_t { Nested, Tail };

Fields emitCall(Code &code, const ir::Function &callee, Fields arguments, CallKind kind);

/// A box that holds the code for the next argument, then the `given` arguments so far.
Value *emitClosure(Code &code, const ir::Function &callee, std::size_t given, FieldsRef arguments);

/// Consumes the closure and the argument.
Fields emitApply(Code &code, const ir::Type *closureType, Value *closure, FieldsRef argument,
                 CallKind kind);

} // namespace mgs::codegen
