// Kernels as text, for `--emit=kernel`.
#include "ir/kernel/Kernel.h"

#include <fmt/ranges.h>

#include <bit>

namespace mgs::ir::kernel {
namespace {

constexpr std::array kindNames{
#define MGS_NODE(Id, name) name,
#include "ir/kernel/Nodes.def"
};

std::string describe(Range range) {
  return range.isFull() ? "" : fmt::format(" [{}, {}]", range.least, range.greatest);
}

class Printer {
public:
  explicit Printer(const Kernel &kernel) : kernel(kernel), live(kernel.liveNodes()) {}

  std::string run() {
    for (auto [index, input] : llvm::enumerate(kernel.inputs))
      if (input.isLive)
        line(1, fmt::format("input {}: field {} of source {}{}{}", index, input.field, input.source,
                            describe(input.range), input.wraps ? ", wrapped" : ""));
    line(1, "setup");
    printScope(Scope::Setup, 2);
    for (const Source &source : llvm::drop_begin(kernel.sources))
      line(2, "source " + nameOf(source.collection));
    line(1, "body");
    printScope(Scope::Body, 2);
    for (const Output &output : kernel.outputs)
      line(2, output.kept
                  ? fmt::format("keep field {} of source {}", kernel.inputs[*output.kept].field,
                                kernel.inputs[*output.kept].source)
                  : "store " + nameOf(output.value) + describe(output.range));
    constexpr std::array combines{"sum", "minimum", "maximum", "in order"};
    for (const Reduction &reduction : kernel.reductions)
      line(2, fmt::format("{} {}", combines.at(static_cast<std::size_t>(reduction.combine)),
                          nameOf(reduction.value)));
    if (const std::optional<Circuit> &circuit = kernel.circuit)
      line(1, fmt::format("circuit of {} inputs, {} gates and {} draws{}", circuit->inputs.size(),
                          circuit->gates.size(), circuit->chances.size(),
                          circuit->fails != 0 ? ", checked" : ""));
    return text;
  }

private:
  void line(std::size_t depth, const std::string &words) {
    text.append(2 * depth, ' ').append(words).append("\n");
  }

  std::string nameOf(Id id) {
    const Node &node = kernel[id];
    if (!node.is(Kind::Constant))
      return fmt::format("%{}", numbers.try_emplace(id, numbers.size()).first->second);
    if (node.sort == Sort::Float)
      return fmt::format("{:#}", std::bit_cast<double>(node.number));
    return node.sort == Sort::Bool ? fmt::format("{}", node.number != 0)
                                   : std::to_string(node.number);
  }

  static std::string titleOf(const Node &node) {
    std::string kind = kindNames.at(static_cast<std::size_t>(node.kind));
    switch (node.kind) {
    case Kind::Compute: return std::string(infoOf(node.opcode).name);
    case Kind::Call: return fmt::format("call {}", infoOf(node.opcode).name);
    case Kind::Scalar: return fmt::format("scalar {}", infoOf(node.value->asOp()->opcode).name);
    case Kind::Global: return fmt::format("@{} #{}", node.value->asOp()->global->name, node.number);
    case Kind::Elements:
    case Kind::Gather:
      return fmt::format("{} {} #{}", kind, toString(*node.value->type), node.number);
    case Kind::Select:
    case Kind::Narrow:
    case Kind::Position:
    case Kind::Check:
    case Kind::Loop:
    case Kind::Turn: return kind;
    default: return fmt::format("{} #{}", kind, node.number);
    }
  }

  void printScope(Scope scope, std::size_t depth) {
    constexpr std::array sorts{"", " : bool", " : int", " : float", " : pointer"};
    for (Id id : live) {
      const Node &node = kernel[id];
      if (node.scope != scope || node.is(Kind::Constant))
        continue;
      auto namesOf = [&](llvm::ArrayRef<Id> ids) {
        return fmt::format("{}", fmt::join(llvm::to_vector(llvm::map_range(
                                               ids, [&](Id operand) { return nameOf(operand); })),
                                           ", "));
      };
      const llvm::ArrayRef<Id> operands = node.operands;
      const std::string name = node.is(Kind::Check) ? "" : nameOf(id) + " = ";
      line(depth, fmt::format("{}{}({}){}{}", name, titleOf(node),
                              namesOf(node.is(Kind::Loop) ? operands.take_front(2) : operands),
                              sorts.at(static_cast<std::size_t>(node.sort)),
                              node.sort == Sort::Int ? describe(node.range) : ""));
      if (node.is(Kind::Loop)) {
        printScope(static_cast<Scope>(node.number), depth + 1);
        line(depth + 1, "carry " + namesOf(operands.drop_front(2)));
      }
    }
  }

  const Kernel &kernel;
  const std::vector<Id> live;
  std::map<Id, std::size_t> numbers;
  std::string text;
};

} // namespace

std::string print(const Kernel &kernel) { return Printer(kernel).run(); }

} // namespace mgs::ir::kernel
