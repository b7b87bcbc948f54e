#pragma once

#include "frontend/Diagnostics.h"
#include "frontend/Program.h"
#include "ir/IR.h"
#include "types/TypedProgram.h"

namespace mgs::ir {

/// Lowers a well-typed program, with one copy of each definition for each combination of types and
/// topologies at which it is used. Gives null after an error that only instances can show, such as
/// comparing functions, and warns likewise. The module points into `program`.
std::unique_ptr<Module> monomorphise(const Program &program, const TypedProgram &types,
                                     Diagnostics &diagnostics);

struct History;

/// Lowers a program that runs as it grows. One module serves throughout, so that its types and its
/// kept globals last; the rest of it is replaced each time.
class TopLevelLowering {
public:
  TopLevelLowering();
  TopLevelLowering(const TopLevelLowering &) = delete;
  TopLevelLowering &operator=(const TopLevelLowering &) = delete;
  ~TopLevelLowering();

  /// Gives the code for the phrases added since the last call, whose own code must have run. Each
  /// expression is answered instead of printed. After an error this object is of no more use.
  Module *lowerNewPhrases(const Program &program, const TypedProgram &types,
                          Diagnostics &diagnostics);

private:
  Module module;
  std::unique_ptr<History> history;
};

} // namespace mgs::ir
