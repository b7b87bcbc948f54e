#pragma once

#include "codegen/Layout.h"
#include "codegen/Target.h"
#include "ir/IR.h"
#include "runtime/Abi.h"

#include <llvm/IR/Module.h>

namespace mgs::codegen {

class Code;
class DebugInfo;

/// The kinds of memory that generated code touches. Accesses of two kinds never overlap.
enum class Memory : std::uint8_t { Count, Header, Element, Scratch, Global };

/// The LLVM module being built, with the constants and helper functions that its code shares.
class Unit {
public:
  Unit(llvm::Module &module, const Target &target)
      : module(module), context(module.getContext()), target(target), layouts(context) {}

  llvm::Module &module;
  llvm::LLVMContext &context;
  const Target &target;
  Layouts layouts;
  llvm::DenseMap<const ir::Function *, llvm::Function *> functions;
  llvm::DenseMap<const ir::Global *, llvm::GlobalVariable *> globals;
  /// Null without `-g`.
  DebugInfo *debug = nullptr;

  /// See LoopFunctions.h.
  struct LoopCopies {
    unsigned count = 0;
    llvm::Function *shared = nullptr;
  };
  std::map<const ir::Op *, LoopCopies> loopCopies;

  /// The record of each kernel, by a text that tells it from the others.
  std::map<std::string, llvm::Constant *> kernels;
  /// The types that a kernel gives. At the top level, code from elsewhere may give any.
  std::optional<llvm::DenseSet<const ir::Type *>> typesInPlanes;

  bool mayBePlanes(const ir::Type *collection) const {
    return typesInPlanes
               ? typesInPlanes->contains(collection)
               : collection->topology->rank > 0 && !collection->content()->holdsReferences();
  }

  llvm::Function *newFunction(const llvm::Twine &name, llvm::FunctionType *type);

  /// The function called `name` for `subject`, which `define` writes when it is first asked for.
  llvm::Function *helper(const std::string &name, const void *subject, llvm::FunctionType *type,
                         llvm::function_ref<void(Code &, FieldsRef arguments)> define);

  llvm::Constant *integer(std::int64_t value);
  /// Read-only data made of these constants, side by side.
  llvm::GlobalVariable *record(llvm::ArrayRef<llvm::Constant *> members);
  llvm::Constant *integers(llvm::ArrayRef<std::int64_t> values);
  llvm::Constant *cString(llvm::StringRef text);
  llvm::Constant *place(SourceLocation location) { return cString(toString(location)); }
  llvm::Constant *runtimeSymbol(llvm::StringRef name);

  /// The runtime's `Layout` for the elements of a collection.
  llvm::Constant *describeElements(const ir::Type *content);
  /// The same, for elements that are never compared.
  llvm::Constant *describeElements(const Layout &layout);
  /// The runtime's `Layout` for a box.
  llvm::Constant *describeBox(const Layout &layout);

  /// Constant fields as they lie in memory.
  llvm::Constant *inMemory(const Layout &layout, FieldsRef fields);

  // Values that are known at compile time live in static objects, which are never freed.
  /// The text must outlive the unit, since it is known by its address.
  llvm::Constant *staticString(const std::string &text);
  llvm::Constant *staticBox(const Layout &layout, FieldsRef fields);
  llvm::Constant *staticSeq(const ir::Type *content, llvm::ArrayRef<Fields> elements);

  llvm::MDNode *accessTag(Memory kind);

private:
  llvm::Constant *describe(runtime::Form form, const Layout &layout, runtime::Key key,
                           llvm::Constant *compare);
  llvm::GlobalVariable *staticObject(llvm::Constant *description,
                                     llvm::ArrayRef<llvm::Constant *> members);

  std::map<std::pair<std::string, const void *>, llvm::Function *> helpers;
  llvm::DenseMap<const std::string *, llvm::Constant *> strings;
  llvm::DenseMap<llvm::Constant *, llvm::GlobalVariable *> records;
};

} // namespace mgs::codegen
