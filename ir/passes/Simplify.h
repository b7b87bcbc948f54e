#pragma once

#include "ir/Builder.h"
#include "ir/Walk.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/ScopedHashTable.h>

namespace mgs::ir {

/// Rebuilds a function one operation at a time. It folds constants, resolves branches that are
/// decided, shares repeated operations, and calls a known closure directly. `inline` extends it.
class Simplifier : public Builder {
public:
  using Builder::Builder;
  Simplifier(const Simplifier &) = delete;
  Simplifier &operator=(const Simplifier &) = delete;
  virtual ~Simplifier() = default;

  void simplify(Function &function);

protected:
  /// The operands are those of an operation that has been placed, and no longer change.
  using Signature = std::tuple<Opcode, std::int64_t, Mode, const void *, llvm::ArrayRef<Value *>>;

  /// What is learnt while one of these lives is forgotten with it. Placing an operation needs one.
  struct Scope {
    explicit Scope(Simplifier &owner) : facts(owner.facts), done(owner.done) {}
    llvm::ScopedHashTableScope<Value *, Value *> facts;
    llvm::ScopedHashTableScope<Signature, Value *> done;
  };

  /// Appends a simplified copy of the block, and gives its result.
  Value *rewrite(const Block &source, Substitution &substitution);
  /// Appends `op`, which has no regions, or something better, and gives the value.
  virtual Value *place(Op *op);
  Value *place(Opcode opcode, const Type *type, Values operands, const Attributes &attributes = {});

  /// Whether the current block is part of a rule or of the step of an iteration.
  bool inHotCode = false;

private:
  Value *rewriteBranch(const Op &op, Value *selector, Substitution &substitution);
  Block rewriteRegion(const Block &source, Substitution &substitution, Value *selector = nullptr,
                      Value *outcome = nullptr);
  Value *applyClosure(const Op &closure, const Op &apply);
  Value *share(Op *op);
  void learn(Value *value, Value *constant);
  Value *refined(Value *value) const;

  /// What holds in the current block: values known to be constants, and operations already done.
  llvm::ScopedHashTable<Value *, Value *> facts;
  llvm::ScopedHashTable<Signature, Value *> done;
  /// The `self` of each transformation so far.
  llvm::DenseSet<const Value *> selves;
};

} // namespace mgs::ir
