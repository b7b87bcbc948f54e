#pragma once

#include "codegen/Code.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::codegen {

class Space;

/// Translates the operations of one function.
class Emitter : public Code {
public:
  using Code::Code;

  /// Defines the whole function.
  void define(const ir::Function &source);

  Fields valueOf(const ir::Value *value);
  bool isBound(const ir::Value *value) const { return values.contains(value); }
  Value *scalarOf(const ir::Value *value) { return valueOf(value).front(); }
  /// The fields of all the operands, one after another.
  Fields operandsOf(const ir::Op &op);
  void bind(const ir::Value *value, FieldsRef fields) { values[value] = Fields(fields); }
  /// The fields are those of all the values, one after another.
  void bindAll(llvm::ArrayRef<ir::Value *> parameters, FieldsRef fields);

  /// A region may be emitted any number of times, each with its parameters bound afresh.
  Fields emit(const ir::Block &block);
  Fields emit(const ir::Op &op);
  /// Under `-g`, attributes the next instructions to the operation.
  void moveTo(const ir::Op &op);
  void emitReplacement(const ir::Block &block, Sink output);

  /// The `self` of each transformation that is being emitted.
  llvm::DenseMap<const ir::Value *, Space *> spaces;
  /// Whether every transformation gets a named function; see LoopFunctions.h.
  bool namesLoops = unit.debug != nullptr;

private:
  struct OpenLoop {
    Label head;
    Variable state;
  };

  Fields emitLoop(const ir::Op &op);
  Fields emitComparison(const ir::Op &op);
  Fields emitGlobal(const ir::Op &op);
  void emitRequire(const ir::Op &op);
  Fields emitLibraryCall(const ir::Op &op);

  llvm::DenseMap<const ir::Value *, Fields> values;
  llvm::DenseMap<const ir::Op *, const OpenLoop *> loops;
  llvm::DenseSet<const ir::Op *> tails;
  Sink sink;
};

/// The fields of a literal.
Fields constantOf(Unit &unit, const Literal &literal);

} // namespace mgs::codegen
