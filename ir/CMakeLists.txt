mgs_library(ir DEPENDS mgs_types SOURCES
  Builder.cpp CheckShapes.cpp IR.cpp Monomorphise.cpp Pipeline.cpp Plan.cpp Printer.cpp Type.cpp
  Verifier.cpp Walk.cpp
  circuit/Diagrams.cpp circuit/Logic.cpp circuit/Number.cpp circuit/Synthesise.cpp
  analysis/Effects.cpp analysis/Guards.cpp analysis/Lanewise.cpp analysis/Lengths.cpp analysis/Ownership.cpp
  analysis/Ranges.cpp analysis/RuleFacts.cpp
  lower/DecisionTrees.cpp lower/Expressions.cpp lower/Instances.cpp lower/LiftFunctions.cpp
  lower/Files.cpp plan/Progress.cpp Table.cpp
  lower/Patterns.cpp lower/Primitives.cpp lower/Transformations.cpp lower/Types.cpp
  passes/Algebra.cpp passes/Borrow.cpp passes/CountReferences.cpp passes/DeadCode.cpp
  passes/EmitReplacements.cpp passes/Fuse.cpp passes/Inline.cpp passes/MoveGlobals.cpp
  passes/FindIterations.cpp passes/RewindConses.cpp passes/HoistInvariants.cpp passes/Outline.cpp passes/PathsAsStencils.cpp passes/ProveLengths.cpp passes/Simplify.cpp
  passes/TailLoops.cpp
  plan/Joins.cpp plan/Paths.cpp plan/Planner.cpp plan/Stencils.cpp plan/Steps.cpp)
target_precompile_headers(mgs_ir PRIVATE
  <fmt/format.h> <llvm/ADT/DenseMap.h> <llvm/ADT/STLExtras.h> <llvm/ADT/SetVector.h>
  <deque> <functional> <map> <set> <span> <string> <unordered_map> <variant> <vector>)
