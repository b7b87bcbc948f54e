#pragma once

#include "frontend/Diagnostics.h"
#include "frontend/Program.h"
#include "types/TypedProgram.h"

#include <memory>

namespace mgs {

class Inference;

/// Infers the types of a program that grows.
class TypeChecker {
public:
  TypeChecker(const Program &program, TypedProgram &tables, Diagnostics &diagnostics);
  TypeChecker(const TypeChecker &) = delete;
  TypeChecker &operator=(const TypeChecker &) = delete;
  ~TypeChecker();

  /// Checks the phrases that were added since the last call.
  void catchUp();

private:
  const Program &program;
  TypedProgram &tables;
  std::unique_ptr<Inference> inference;
  std::size_t checkedPhrases = 0;
};

/// Infers the types of every resolved phrase and checks its patterns and rules. The tables are
/// complete only if no stage has reported an error.
std::unique_ptr<TypedProgram> checkTypes(const Program &program, Diagnostics &diagnostics);

} // namespace mgs
