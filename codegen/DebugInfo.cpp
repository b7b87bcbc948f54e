#include "codegen/DebugInfo.h"

#include "ir/Walk.h"

#include <llvm/IR/DIBuilder.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/Support/FileSystem.h>

namespace mgs::codegen {

DebugInfo::DebugInfo(llvm::Module &module, const Sections &sections, bool isOptimized)
    : module(module), sections(sections), isOptimized(isOptimized),
      builder(std::make_unique<llvm::DIBuilder>(module)) {}

DebugInfo::~DebugInfo() {
  if (compileUnit)
    builder->finalize();
}

std::string DebugInfo::nameAt(SourceLocation place) const {
  const Sections::Section *section = sections.at(place);
  return section ? section->name : "library";
}

llvm::DIFile *DebugInfo::describe(const SourceFile &file) {
  llvm::SmallString<128> folder;
  if (llvm::sys::fs::current_path(folder))
    folder = ".";
  return builder->createFile(file.name(), folder);
}

llvm::DISubprogram *DebugInfo::describe(llvm::StringRef name, SourceLocation place) {
  llvm::DIFile *file = describe(*place.file);
  if (!compileUnit) {
    module.addModuleFlag(llvm::Module::Warning, "Debug Info Version", llvm::DEBUG_METADATA_VERSION);
    // DWARF has no number for MGS, and every debugger knows how to treat C.
    compileUnit = builder->createCompileUnit(llvm::dwarf::DW_LANG_C, file, "mgsc", isOptimized,
                                             /*Flags=*/"", /*RV=*/0);
  }
  return builder->createFunction(
      file, name, /*LinkageName=*/{}, file, place.line,
      builder->createSubroutineType(builder->getOrCreateTypeArray({})), place.line,
      llvm::DINode::FlagZero,
      llvm::DISubprogram::toSPFlags(/*IsLocalToUnit=*/true, /*IsDefinition=*/true, isOptimized));
}

void DebugInfo::enter(Code &code, SourceLocation place, llvm::StringRef name) {
  const Sections::Section *home = sections.at(place);
  if (!home)
    return;
  homes[code.function] = home;
  // The IR tells the instances of one definition apart by a suffix.
  llvm::DISubprogram *subprogram =
      describe(name.empty() ? llvm::StringRef(home->name) : name.split('.').first, place);
  code.function->setSubprogram(subprogram);
  code.SetCurrentDebugLocation(
      llvm::DILocation::get(module.getContext(), place.line, 0, subprogram));
}

void DebugInfo::moveTo(Code &code, SourceLocation place) {
  const Sections::Section *section = sections.at(place);
  llvm::DILocation *latest = code.getCurrentDebugLocation().get();
  if (!section || !latest)
    return;
  llvm::DISubprogram *scope = code.function->getSubprogram();
  llvm::DILocation *caller = nullptr;
  if (section != homes.lookup(code.function)) {
    llvm::DISubprogram *&known = inlined[section];
    scope = known = known ? known : describe(section->name, section->location);
    // The function's own latest line stands in for the call.
    caller = latest->getInlinedAt() ? latest->getInlinedAt() : latest;
  }
  code.SetCurrentDebugLocation(
      llvm::DILocation::get(module.getContext(), place.line, place.column, scope, caller));
}

void DebugInfo::markLines(Code &code, const ir::Op &op) {
  const llvm::DebugLoc before = code.getCurrentDebugLocation();
  auto *nothing = llvm::InlineAsm::get(llvm::FunctionType::get(code.getVoidTy(), false), "nop", "",
                                       /*hasSideEffects=*/true);
  std::set<std::pair<const SourceFile *, std::uint32_t>> marked;
  for (const ir::Block &region : op.regions)
    forEachOp(region, [&](const ir::Op &inner) {
      if (!marked.emplace(inner.location.file, inner.location.line).second)
        return;
      moveTo(code, inner.location);
      code.CreateCall(nothing);
    });
  code.SetCurrentDebugLocation(before);
}

} // namespace mgs::codegen
