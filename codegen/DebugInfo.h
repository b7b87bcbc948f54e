// DWARF line tables and subprograms, for `-g`.
//
// The IR's own inliner leaves no record of what it did, and needs none: an operation keeps its
// place in the source, and the `Sections` says whose place that is. Code that lies in another
// section than its function does is described as inlined from there.
#pragma once

#include "codegen/Code.h"
#include "frontend/Sections.h"

namespace llvm {
class DIBuilder;
} // namespace llvm

namespace mgs::codegen {

class DebugInfo {
public:
  DebugInfo(llvm::Module &module, const Sections &sections, bool isOptimized);
  DebugInfo(const DebugInfo &) = delete;
  DebugInfo &operator=(const DebugInfo &) = delete;
  /// Completes the description.
  ~DebugInfo();

  /// The name of the section that a place lies in.
  std::string nameAt(SourceLocation place) const;

  /// Describes a function that has no code yet. Without a name, it takes that of its section.
  void enter(Code &code, SourceLocation place, llvm::StringRef name = {});
  /// Attributes the next instructions to a place.
  void moveTo(Code &code, SourceLocation place);
  /// Gives each line of the operation an instruction to stop at, for code that follows no line.
  void markLines(Code &code, const ir::Op &op);

private:
  llvm::DIFile *describe(const SourceFile &file);
  llvm::DISubprogram *describe(llvm::StringRef name, SourceLocation place);

  llvm::Module &module;
  const Sections &sections;
  bool isOptimized;
  std::unique_ptr<llvm::DIBuilder> builder;
  llvm::DICompileUnit *compileUnit = nullptr;
  llvm::DenseMap<const llvm::Function *, const Sections::Section *> homes;
  llvm::DenseMap<const Sections::Section *, llvm::DISubprogram *> inlined;
};

} // namespace mgs::codegen
