#include "ir/Walk.h"

#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {

void forEachOp(const Block &block, llvm::function_ref<void(Op &)> visit) {
  for (Op *op : block.ops) {
    visit(*op);
    for (const Block &region : op->regions)
      forEachOp(region, visit);
  }
}

void forEachOp(const Module &module, llvm::function_ref<void(Op &)> visit) {
  for (const Function *function : module.functions)
    forEachOp(function->body, visit);
}

void forEachBlock(Block &block, llvm::function_ref<void(Block &)> visit) {
  for (Op *op : block.ops)
    for (Block &region : op->regions)
      forEachBlock(region, visit);
  visit(block);
}

void forEachUse(Block &block, llvm::function_ref<void(Value *&)> visit) {
  forEachBlock(block, [&](Block &inner) {
    for (Op *op : inner.ops)
      llvm::for_each(op->operands, visit);
    visit(inner.result);
  });
}

void forEachTail(const Block &block, llvm::function_ref<void(Op &)> visit) {
  Op *last = block.finalOp();
  if (!last)
    return;
  visit(*last);
  if (last->isControl())
    for (const Block &region : last->regions)
      forEachTail(region, visit);
}

bool uses(const Block &block, const Value *value) {
  return block.result == value || llvm::any_of(block.ops, [&](Op *op) { return uses(*op, value); });
}

bool uses(const Op &op, const Value *value) {
  return llvm::is_contained(op.operands, value) ||
         llvm::any_of(op.regions, [&](const Block &region) { return uses(region, value); });
}

llvm::SetVector<Value *> freeValues(const Block &block) {
  llvm::DenseSet<const Value *> defined;
  forEachOp(block, [&](Op &op) {
    defined.insert(&op);
    defined.insert(op.parameters.begin(), op.parameters.end());
  });
  llvm::SetVector<Value *> free;
  forEachUse(const_cast<Block &>(block), [&](Value *value) {
    if (!value->isConstant() && !defined.contains(value))
      free.insert(value);
  });
  return free;
}

llvm::SetVector<Value *> usedInside(const Op &op) {
  llvm::SetVector<Value *> used;
  for (const Block &region : op.regions)
    used.set_union(freeValues(region));
  const llvm::DenseSet<const Value *> own(op.parameters.begin(), op.parameters.end());
  used.remove_if([&](const Value *value) { return own.contains(value); });
  return used;
}

std::size_t sizeOf(const Block &block) {
  std::size_t size = 0;
  forEachOp(block, [&](Op &) { ++size; });
  return size;
}

namespace {

void visitCallees(Function *function, llvm::DenseSet<const Function *> &seen,
                  std::vector<Function *> &order) {
  if (!seen.insert(function).second)
    return;
  forEachOp(function->body, [&](Op &op) {
    if (op.callee)
      visitCallees(op.callee, seen, order);
  });
  order.push_back(function);
}

} // namespace

std::vector<Function *> reachableFunctions(const Module &module) {
  llvm::DenseSet<const Function *> seen;
  std::vector<Function *> order;
  for (Function *phrase : module.phrases)
    visitCallees(phrase, seen, order);
  return order;
}

Substitution::Substitution(llvm::ArrayRef<Value *> from, llvm::ArrayRef<Value *> to) {
  for (auto [original, image] : llvm::zip_equal(from, to))
    bind(original, image);
}

Value *Substitution::operator()(Value *value) const {
  Value *image = images.lookup(value);
  return image ? image : value;
}

Values Substitution::operator()(const Values &values) const {
  Values result;
  for (Value *value : values)
    result.push_back((*this)(value));
  return result;
}

Op *Substitution::copyHead(Module &module, const Op &op) {
  Op *copy = module.newOp(op.opcode, op.type, (*this)(op.operands), op.location, op);
  copy->plan = op.plan;
  if (op.target)
    copy->target = (*this)(op.target)->asOp();
  bind(&op, copy);
  for (const Value *parameter : op.parameters)
    bind(parameter, copy->parameters.emplace_back(module.newParameter(parameter->type)));
  return copy;
}

Value *Substitution::copyInto(Builder &builder, const Block &block) {
  for (const Op *op : block.ops) {
    Op *copy = builder.block->ops.emplace_back(copyHead(builder.module, *op));
    for (const Block &region : op->regions)
      copy->regions.push_back(builder.region([&] { return copyInto(builder, region); }));
  }
  return (*this)(block.result);
}

} // namespace mgs::ir
