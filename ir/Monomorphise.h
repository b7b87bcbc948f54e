#pragma once

#include "frontend/Diagnostics.h"
#include "frontend/Program.h"
#include "ir/IR.h"
#include "types/TypedProgram.h"

namespace mgs::ir {

/// The limit on the number of copies made of polymorphic and library definitions.
inline constexpr std::size_t maxInstances = 200'000;

/// Lowers a well-typed program, with one copy of each definition for each combination of types and
/// topologies at which it is used. Gives null after an error that only instances can show, such as
/// comparing functions. The module points into `program`.
std::unique_ptr<Module> monomorphise(const Program &program, const TypedProgram &types,
                                     Diagnostics &diagnostics);

} // namespace mgs::ir
