#include "codegen/kernel/Lookahead.h"

namespace mgs::codegen {

Lookahead planLookahead(const Kernel &kernel) {
  constexpr std::size_t leastBehind = 32, mostCarried = 6;
  std::vector<Id> body;
  llvm::copy_if(kernel.liveNodes(), std::back_inserter(body),
                [&](Id id) { return kernel[id].scope != Scope::Setup; });
  auto isPlain = [&](Id id) {
    const Node &node = kernel[id];
    return (node.is(Kind::Load) || node.is(Kind::Compute) || node.is(Kind::Select)) &&
           node.isVarying;
  };
  if (!kernel.reductions.empty() || !llvm::all_of(body, isPlain))
    return {};

  // The first divisions and roots are those that depend on no other.
  std::set<Id> afterSlow;
  std::set<Id> ahead;
  for (Id id : body) {
    const Node &node = kernel[id];
    const bool isLate =
        llvm::any_of(node.operands, [&](Id operand) { return afterSlow.contains(operand); });
    const bool isSlow = node.sort == Sort::Float &&
                        (node.computes(ir::Opcode::Sqrt) ||
                         (node.computes(ir::Opcode::Divide) && kernel[node.operands[1]].isVarying));
    if (isLate || isSlow)
      afterSlow.insert(id);
    if (isSlow && !isLate)
      ahead.insert(id);
  }
  std::set<Id> carried;
  for (Id id : llvm::reverse(body))
    for (Id operand : kernel[id].operands)
      if (kernel[operand].isVarying && ahead.contains(id))
        ahead.insert(operand);
  auto carry = [&](Id id) {
    if (ahead.contains(id) && !kernel[id].is(Kind::Load))
      carried.insert(id);
  };
  for (Id id : body)
    if (!ahead.contains(id))
      llvm::for_each(kernel[id].operands, carry);
  for (const ir::kernel::Output &output : kernel.outputs)
    carry(output.value);
  if (body.size() - ahead.size() < leastBehind || carried.size() > mostCarried)
    return {};
  return {{ahead.begin(), ahead.end()}, {carried.begin(), carried.end()}};
}

} // namespace mgs::codegen
