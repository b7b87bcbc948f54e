// The fields of values (ir/Fields.h) as LLVM's types. They travel in registers, and lie side by
// side in memory.
#pragma once

#include "ir/Fields.h"

#include <llvm/ADT/ArrayRef.h>
#include <llvm/IR/DerivedTypes.h>

namespace mgs::codegen {

/// One LLVM value for each field of a type.
using Fields = llvm::SmallVector<llvm::Value *, 4>;
using FieldsRef = llvm::ArrayRef<llvm::Value *>;

struct Field {
  llvm::Type *type;
  bool isReference = false;
  /// In a variant, the slots that a constructor does not use are zero.
  bool mayBeNull = false;
  std::uint64_t offset = 0;

  std::uint64_t size() const;
  /// A bool takes a byte.
  llvm::Type *storedType() const;
};

struct Layout {
  std::vector<Field> fields;
  /// The distance between elements of an array; at least 1.
  std::uint64_t size = 1;

  explicit Layout(std::vector<Field> unplaced);
  llvm::SmallVector<llvm::Type *, 4> types() const;
};

/// See `ir::VariantFields`.
struct VariantLayout {
  Layout layout;
  bool hasTag;
  std::vector<std::vector<std::size_t>> slots;
};

/// See `ir::TupleFields`.
struct TupleLayout {
  Layout layout;
  std::vector<std::size_t> starts;
};

class Layouts {
public:
  explicit Layouts(llvm::LLVMContext &context) : context(context) {}

  const Layout &of(const ir::Type *type);
  // The value itself, or, if the type is boxed, what its box holds.
  const VariantLayout &ofVariant(const ir::Type *type);
  const TupleLayout &ofTuple(const ir::Type *type);

private:
  Layout layOut(llvm::ArrayRef<ir::Field> fields) const;

  llvm::LLVMContext &context;
  ir::FieldTable table;
  std::map<const ir::Type *, Layout> layouts;
  std::map<const ir::Type *, VariantLayout> variants;
  std::map<const ir::Type *, TupleLayout> tuples;
};

} // namespace mgs::codegen
