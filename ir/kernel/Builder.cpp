#include "ir/kernel/Builder.h"

#include <bit>

namespace mgs::ir::kernel {
namespace {

Range carriedRange(Range initial, Range count, Range rise) {
  const Range all = rangeOf(Opcode::Multiply, rise, {0, std::max<std::int64_t>(count.greatest, 0)});
  return rangeOf(Opcode::Add, initial, all);
}

} // namespace

Builder::Builder(Kernel &kernel) : kernel(kernel) {
  for (auto [index, node] : llvm::enumerate(kernel.nodes))
    known.emplace(keyOf(node), static_cast<Id>(index));
}

void Builder::restore(const Kernel &earlier) {
  kernel = earlier;
  const auto end = static_cast<Id>(kernel.nodes.size());
  std::erase_if(known, [&](const auto &entry) { return entry.second >= end; });
  rises.erase(rises.lower_bound(end), rises.end());
}

Builder::Key Builder::keyOf(const Node &node) {
  const void *subject = node.value;
  if (node.is(Kind::Global))
    subject = node.value->asOp()->global;
  else if (node.is(Kind::Elements) || node.is(Kind::Gather))
    subject = node.value->type;
  return {node.kind, node.sort, node.operands, node.number, node.opcode, subject, node.scope};
}

Id Builder::real(double value) { return constant(Sort::Float, std::bit_cast<std::int64_t>(value)); }

Range Builder::deriveRange(Id id, const Node &node) const {
  auto in = [&](std::size_t index) { return kernel[node.operands[index]].range; };
  Range range = node.sort == Sort::Bool ? Range{0, 1} : node.range;
  switch (node.kind) {
  case Kind::Constant: return {node.number, node.number};
  case Kind::Compute:
    if (kernel[node.operands.front()].sort == Sort::Float)
      return node.opcode == Opcode::Compare ? Range{-1, 1} : range;
    return range.narrowedTo(rangeOf(node.opcode, in(0), in(node.operands.size() - 1)));
  case Kind::Select: return range.narrowedTo(in(1).unitedWith(in(2)));
  case Kind::Narrow: return in(0).narrowedTo({in(1).least, in(2).greatest});
  case Kind::Lookup:
    range = in(1);
    for (Id entry : llvm::drop_begin(node.operands))
      range = range.unitedWith(kernel[entry].range);
    return range;
  case Kind::Turn: return {0, std::max<std::int64_t>(in(0).greatest, 1) - 1};
  case Kind::Carried: return rises.contains(id) ? carriedRange(in(0), in(1), rises.at(id)) : range;
  case Kind::Result:
    if (const Node &loop = kernel[node.operands[0]]; loop.is(Kind::Loop))
      return kernel[loop.operands[2 + 2 * node.number]].range;
    return range;
  default: return range;
  }
}

Id Builder::add(Node node) {
  // A loop's operands lie in its body, and a mask does not make a scalar differ between lanes.
  for (auto [index, id] : llvm::enumerate(node.operands)) {
    const Node &operand = kernel[id];
    node.scope = node.is(Kind::Loop) ? node.scope : std::max(node.scope, operand.scope);
    node.isVarying |= operand.isVarying && (index > 0 || !node.hasMask());
    node.isSequential |= operand.isSequential;
  }
  const auto id = static_cast<Id>(kernel.nodes.size());
  if (node.sort == Sort::Int || node.sort == Sort::Bool) {
    node.range = deriveRange(id, node);
    const bool isArithmetic = node.is(Kind::Compute) || node.is(Kind::Select) ||
                              node.is(Kind::Narrow) || node.is(Kind::Lookup);
    if (isArithmetic && node.range.hasAtMost(1))
      return constant(node.sort, node.range.least);
  }
  auto [entry, isNew] = known.try_emplace(keyOf(node), id);
  if (isNew)
    kernel.nodes.push_back(std::move(node));
  return entry->second;
}

Id Builder::rebuild(Id original, const Ids &operands) {
  const Node node = kernel[original];
  switch (node.kind) {
  case Kind::Compute: return compute(node.opcode, operands);
  case Kind::Call: return call(node.opcode, operands.front(), Ids(llvm::drop_begin(operands)));
  case Kind::Select: return select(operands[0], operands[1], operands[2]);
  case Kind::Narrow: return operands[0];
  case Kind::Lookup: return lookup(operands[0], node.number, Ids(llvm::drop_begin(operands)));
  default: llvm_unreachable("not arithmetic");
  }
}

Id Builder::clamp(Id value, Range range) {
  if (range.contains(kernel[value].range))
    return value;
  const Id low = integer(range.least);
  const Id high = integer(range.greatest);
  value = select(compute(Opcode::Less, value, low), low, value);
  return narrow(select(compute(Opcode::Less, high, value), high, value), range);
}

Id Builder::narrow(Id value, Range range) {
  if (range.contains(kernel[value].range))
    return value;
  range = kernel[value].range.narrowedTo(range);
  return add({Kind::Narrow,
              Sort::Int,
              {withoutNarrowing(value), integer(range.least), integer(range.greatest)}});
}

Id Builder::withoutNarrowing(Id value) const {
  return kernel[value].is(Kind::Narrow) ? kernel[value].operands.front() : value;
}

Id Builder::lookup(Id index, std::int64_t first, const Ids &entries) {
  constexpr std::size_t fewEntries = 3;
  if (std::optional<std::int64_t> fixed = kernel.constant(index))
    return entries[std::clamp(*fixed, first, first + std::ssize(entries) - 1) - first];
  if (llvm::all_equal(entries))
    return entries.front();
  const Sort sort = kernel[entries.front()].sort;
  if (entries.size() > fewEntries && sort != Sort::Pointer && llvm::all_of(entries, [&](Id entry) {
        return kernel.rank > 0 ? isSetup(entry) : kernel[entry].is(Kind::Constant);
      })) {
    Node table{Kind::Lookup, sort, {index}, first};
    table.operands.append(entries);
    return add(table);
  }
  Id found = entries.back();
  for (auto [place, entry] : llvm::enumerate(llvm::drop_end(entries)))
    found = select(compute(Opcode::Equal, index, integer(first + static_cast<std::int64_t>(place))),
                   entry, found);
  return found;
}

Id Builder::call(Opcode opcode, Id mask, const Ids &operands) {
  auto isScalar = [&](Id id) { return isSetup(id) || kernel[id].isSequential; };
  const bool isSequential = llvm::any_of(operands, [&](Id id) { return kernel[id].isSequential; });
  if (isSequential || llvm::all_of(operands, isScalar))
    return compute(opcode, operands);
  if (std::optional<Id> table = tabulate(opcode, operands))
    return *table;
  if (llvm::none_of(operands, [&](Id id) { return kernel[id].isVarying; }))
    return compute(opcode, operands);
  Node node{Kind::Call, Sort::Float, {mask}, 0, opcode};
  node.operands.append(operands);
  return add(node);
}

void Builder::check(Id condition) {
  if (!equals(condition, 1))
    add({.kind = Kind::Check, .sort = Sort::None, .operands = {condition}, .isRoot = true});
}

std::optional<Range> Builder::riseOver(Id base, Id value, unsigned depth) const {
  constexpr unsigned deepest = 200;
  const Node &node = kernel[value];
  if (value == base)
    return Range{0, 0};
  if (value < base || depth > deepest)
    return std::nullopt;
  if (node.computes(Opcode::Add) || node.computes(Opcode::Subtract)) {
    // The operand that is not followed is bounded without reference to `base`.
    const std::size_t followed =
        node.computes(Opcode::Add) && kernel[node.operands[1]].range.isFull() ? 1 : 0;
    const std::optional<Range> rise = riseOver(base, node.operands[followed], depth + 1);
    return rise ? std::optional(
                      rangeOf(node.opcode, *rise, kernel[node.operands[1 - followed]].range))
                : rise;
  }
  if (node.is(Kind::Select) && (node.operands[1] == base || node.operands[2] == base)) {
    const std::optional<Range> rise =
        riseOver(base, node.operands[node.operands[1] == base ? 2 : 1], depth + 1);
    return rise ? std::optional(rise->unitedWith({0, 0})) : rise;
  }
  if (!node.is(Kind::Result) || !kernel[node.operands[0]].is(Kind::Loop))
    return std::nullopt;
  const Id carried = kernel[node.operands[0]].operands[2 + 2 * node.number];
  const Ids &start = kernel[carried].operands;
  const std::optional<Range> rise = riseOver(base, start[0], depth + 1);
  if (!rise || !rises.contains(carried))
    return std::nullopt;
  return carriedRange(*rise, kernel[start[1]].range, rises.at(carried));
}

Ids Builder::loop(Id mask, Id count, const Ids &initial,
                  llvm::function_ref<Ids(Id, const Ids &)> body) {
  const Scope inner = lastScope = static_cast<Scope>(static_cast<std::uint32_t>(lastScope) + 1);
  const Scope outer = std::exchange(currentScope, inner);
  const std::size_t first = kernel.nodes.size();
  const Id turn = add({.kind = Kind::Turn, .sort = Sort::Int, .operands = {count}, .scope = inner});
  Ids carried;
  for (Id start : initial)
    carried.push_back(add({.kind = Kind::Carried,
                           .sort = kernel[start].sort,
                           .operands = {start, count},
                           .number = std::ssize(carried),
                           .scope = inner,
                           .isVarying = true}));
  const Ids next = body(turn, carried);
  currentScope = outer;

  Node loop{Kind::Loop, Sort::None, {mask, count}, static_cast<std::int64_t>(inner)};
  loop.scope = outer;
  loop.isRoot = llvm::any_of(llvm::drop_begin(kernel.nodes, first),
                             [&](const Node &node) { return node.isRoot && node.scope == inner; });
  for (auto [before, after] : llvm::zip_equal(carried, next)) {
    loop.operands.append({before, after});
    if (std::optional<Range> rise = riseOver(before, after);
        rise && kernel[before].sort == Sort::Int)
      rises[before] = *rise;
  }
  // A bound on a sum narrows everything that was computed from it.
  for (std::size_t index = first; index < kernel.nodes.size(); ++index)
    if (Node &node = kernel.nodes[index]; node.sort == Sort::Int)
      node.range = deriveRange(static_cast<Id>(index), node);

  const Id whole = add(loop);
  Ids results;
  for (Id value : carried)
    results.push_back(add({Kind::Result, kernel[value].sort, {whole}, std::ssize(results)}));
  return results;
}

} // namespace mgs::ir::kernel
