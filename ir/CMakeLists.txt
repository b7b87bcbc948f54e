mgs_library(ir DEPENDS mgs_types SOURCES
  Builder.cpp CheckShapes.cpp CsvRow.cpp IR.cpp Monomorphise.cpp Pipeline.cpp Plan.cpp Printer.cpp
  Type.cpp Verifier.cpp Walk.cpp
  analysis/Calls.cpp analysis/Effects.cpp analysis/Guards.cpp analysis/Lanewise.cpp
  analysis/Lengths.cpp analysis/Ownership.cpp analysis/Ranges.cpp analysis/RuleFacts.cpp
  analysis/Timeline.cpp analysis/Windows.cpp
  circuit/Diagrams.cpp circuit/Logic.cpp circuit/Number.cpp circuit/Synthesise.cpp
  lower/BundleCaptures.cpp lower/DecisionTrees.cpp lower/Expressions.cpp lower/Files.cpp
  lower/History.cpp lower/Instances.cpp lower/LiftFunctions.cpp lower/Limits.cpp lower/Patterns.cpp
  lower/Primitives.cpp lower/Transformations.cpp lower/Types.cpp
  passes/Algebra.cpp passes/Borrow.cpp passes/BundleDying.cpp passes/CountReferences.cpp
  passes/DeadCode.cpp passes/EmitReplacements.cpp passes/FindIterations.cpp passes/Fuse.cpp
  passes/HoistInvariants.cpp passes/Inline.cpp passes/MoveGlobals.cpp passes/Outline.cpp
  passes/PathsAsStencils.cpp passes/ProveLengths.cpp passes/ReadEarly.cpp passes/RewindConses.cpp
  passes/Simplify.cpp passes/TailLoops.cpp passes/WindowLoops.cpp
  plan/Brackets.cpp plan/Bulk.cpp plan/Joins.cpp plan/Paths.cpp plan/Planner.cpp plan/Progress.cpp
  plan/Stencils.cpp plan/Steps.cpp)
target_precompile_headers(mgs_ir PRIVATE
  <fmt/format.h> <llvm/ADT/DenseMap.h> <llvm/ADT/STLExtras.h> <llvm/ADT/SetVector.h>
  <deque> <functional> <map> <set> <span> <string> <unordered_map> <variant> <vector>)
