// A call such as `exp (-float cost / t)` depends on the position only through a few small ints. It
// is made once for each of their values before the sweep, so the results are the C library's own.
#include "ir/kernel/Builder.h"

#include <llvm/ADT/SetVector.h>

namespace mgs::ir::kernel {
namespace {

constexpr std::uint64_t maxEntries = 128;
constexpr std::size_t maxCopied = 40;

/// The nodes between some values and the small ints that they depend on.
struct Cone {
  const Builder &b;
  llvm::SetVector<Id> keys = {}, inner = {};
  std::uint64_t entries = 1;

  bool collect(Id id) {
    const Node &node = b[id];
    if (b.isSetup(id) || keys.contains(id) || inner.contains(id))
      return true;
    if ((node.sort == Sort::Int || node.sort == Sort::Bool) && node.range.hasAtMost(maxEntries)) {
      keys.insert(id);
      entries *= node.range.greatest - node.range.least + 1;
      return entries <= maxEntries;
    }
    const bool isArithmetic =
        node.is(Kind::Compute) || node.is(Kind::Select) || node.is(Kind::Lookup);
    return isArithmetic && ++visited <= maxCopied &&
           llvm::all_of(node.operands, [&](Id operand) { return collect(operand); }) &&
           inner.insert(id);
  }

  std::size_t visited = 0;
};

} // namespace

std::optional<Id> Builder::tabulate(Opcode opcode, const Ids &operands) {
  Cone cone{*this};
  if (kernel.rank == 0 ||
      !llvm::all_of(operands, [&](Id operand) { return cone.collect(operand); }))
    return std::nullopt;

  Id index = integer(0);
  for (Id key : cone.keys) {
    const Range range = kernel[key].range;
    const Id digit = kernel[key].sort == Sort::Bool
                         ? count(key)
                         : compute(Opcode::Subtract, key, integer(range.least));
    const Id shifted = compute(Opcode::Multiply, index, integer(range.greatest - range.least + 1));
    index = compute(Opcode::Add, shifted, digit);
  }

  Ids entries;
  for (std::int64_t entry = 0; std::cmp_less(entry, cone.entries); ++entry) {
    std::map<Id, Id> images;
    std::int64_t digits = entry;
    for (Id key : llvm::reverse(cone.keys)) {
      const Range range = kernel[key].range;
      const std::int64_t base = range.greatest - range.least + 1;
      images[key] = constant(kernel[key].sort, range.least + digits % base);
      digits /= base;
    }
    auto imagesOf = [&](Ids originals) {
      for (Id &id : originals)
        id = images.contains(id) ? images.at(id) : id;
      return originals;
    };
    for (Id id : cone.inner)
      images[id] = rebuild(id, imagesOf(kernel[id].operands));
    entries.push_back(compute(opcode, imagesOf(operands)));
  }
  return lookup(index, 0, entries);
}

} // namespace mgs::ir::kernel
