// Checks the sorts and scopes of a kernel's nodes.
#include "ir/kernel/Kernel.h"

#include <fmt/core.h>

namespace mgs::ir::kernel {
namespace {

bool isWellSorted(const Kernel &kernel, const Node &node) {
  const llvm::SmallVector<Sort> in(
      llvm::map_range(node.operands, [&](Id id) { return kernel[id].sort; }));
  auto takes = [&](std::initializer_list<Sort> sorts) { return llvm::equal(in, sorts); };
  auto restAre = [&](Sort sort) {
    return llvm::all_of(llvm::drop_begin(in), [&](Sort other) { return other == sort; });
  };
  auto isUniform = [&](Id id) { return !kernel[id].isVarying && kernel[id].sort == Sort::Int; };
  if (node.hasMask() && (in.empty() || in.front() != Sort::Bool))
    return false;
  switch (node.kind) {
    using enum Kind;
  case Constant:
  case Argument:
  case Global:
  case Data:
  case Extent:
  case Position:
  case Total: return in.empty();
  case Compute: return (in.size() == 1 || in.size() == 2) && restAre(in.front());
  case Select: return takes({Sort::Bool, node.sort, node.sort});
  case Narrow: return takes({Sort::Int, Sort::Int, Sort::Int});
  case Lookup: return in.size() > 1 && in.front() == Sort::Int && restAre(node.sort);
  case Coordinate:
  case Inside:
  case Reach:
  case Turn: return in.size() == 1 && isUniform(node.operands.front());
  case Load:
    return in.size() == std::max(kernel.rank, 1U) && llvm::all_of(node.operands, isUniform) &&
           (kernel.rank == 0 || std::cmp_less(node.number, kernel.inputs.size()));
  case Shape: return takes({Sort::Bool, Sort::Pointer});
  case Elements:
  case Gather: return takes({Sort::Bool, Sort::Pointer, Sort::Int});
  case Call: return in.size() == 2 || in.size() == 3;
  case Scalar: return node.value->asOp() != nullptr;
  case Result: return takes({Sort::None});
  case Check: return takes({Sort::Bool}) && node.isRoot;
  case Carried: return takes({node.sort, Sort::Int});
  case Loop:
    for (std::size_t index = 2; index + 1 < in.size(); index += 2)
      if (!kernel[node.operands[index]].is(Carried) || in[index] != in[index + 1])
        return false;
    return in.size() >= 2 && in.size() % 2 == 0 && in[0] == Sort::Bool &&
           isUniform(node.operands[1]);
  }
  return false;
}

} // namespace

std::optional<std::string> verify(const Kernel &kernel) {
  std::map<Scope, Scope> around{{Scope::Body, Scope::Setup}};
  for (const Node &node : kernel.nodes)
    if (node.is(Kind::Loop))
      around[static_cast<Scope>(node.number)] = node.scope;
  auto sees = [&](Scope inner, Scope outer) {
    while (inner > outer && around.contains(inner))
      inner = around.at(inner);
    return inner == outer;
  };

  for (Id id : kernel.liveNodes()) {
    const Node &node = kernel[id];
    auto fault = [&](const char *problem) {
      return fmt::format("node {} of a kernel {}", static_cast<std::uint32_t>(id), problem);
    };
    const Scope scope = node.is(Kind::Loop) ? static_cast<Scope>(node.number) : node.scope;
    for (Id operand : node.operands)
      if (operand >= id || !kernel[operand].isLive || !sees(scope, kernel[operand].scope))
        return fault("uses a value out of its scope");
    if (!isWellSorted(kernel, node))
      return fault("is ill-sorted");
    if (node.isVarying && node.scope == Scope::Setup)
      return fault("varies before the sweep");
  }
  for (const Output &output : kernel.outputs)
    if (kernel[output.value].scope > Scope::Body)
      return "an output of a kernel lies in a loop";
  return std::nullopt;
}

} // namespace mgs::ir::kernel
