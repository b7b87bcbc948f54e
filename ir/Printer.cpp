#include "ir/Printer.h"

#include "ir/Walk.h"
#include "ir/plan/KernelPlan.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace mgs::ir {
namespace {

std::string describeLoop(const Op &trans) {
  if (!trans.plan.kernels)
    return describe(trans.plan);
  return (trans.plan.pathsAreStencil ? "paths as a stencil " : "stencil ") + describeKernels(trans);
}

/// What a loop works on, and how.
std::string headline(const Op &op) {
  if (op.is(Opcode::Trans))
    return fmt::format("{} -> {}: {}", toString(*op.operands[0]->type), toString(*op.type),
                       describeLoop(op));
  const std::string how = op.plan.kernels ? describeKernels(op) : "one element at a time";
  if (op.is(Opcode::Generate))
    return fmt::format("{}: made {}", toString(*op.type), how);
  return fmt::format("{} -> {}: {} {}", toString(*op.operands[1]->type), toString(*op.type),
                     op.is(Opcode::FoldCells) ? "stencil and fold in one sweep" : "fold", how);
}

class Printer {
public:
  std::string text;

  void print(const Global &global) {
    line("{} @{} : {}", global.flagDefault ? "param" : "global", global.name,
         toString(*global.type));
  }

  void print(const Function &function) {
    numbers.clear();
    text += text.empty() ? "" : "\n";
    line("function {}({}) : {}", function.name, declare(function.parameters),
         toString(*function.resultType));
    print(function.body);
  }

private:
  template <class... Arguments>
  void line(fmt::format_string<Arguments...> format, Arguments &&...arguments) {
    constexpr std::size_t deepest = 60;
    text.append(2 * std::min(depth, deepest), ' ');
    text += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
  }

  std::string nameOf(const Value *value) {
    if (value->isConstant())
      return printLiteral(*value->literal);
    return fmt::format("%{}", numbers.try_emplace(value, numbers.size()).first->second);
  }

  std::string declare(llvm::ArrayRef<Value *> parameters) {
    std::vector<std::string> parts;
    for (const Value *parameter : parameters)
      parts.push_back(fmt::format("{}{} : {}", parameter->borrowed ? "borrowed " : "",
                                  nameOf(parameter), toString(*parameter->type)));
    return fmt::format("{}", fmt::join(parts, ", "));
  }

  std::string detailOf(const Op &op) {
    switch (op.opcode) {
    case Opcode::Closure:
    case Opcode::Call: return " " + op.callee->name;
    case Opcode::Load:
    case Opcode::Take:
    case Opcode::Store: return " @" + op.global->name;
    case Opcode::File: return fmt::format(" {}", mgs::nameOf(op.primitive));
    case Opcode::Continue: return " " + nameOf(op.target);
    case Opcode::Require: return fmt::format(" {:?}", std::string_view(op.complaint->text));
    case Opcode::Trans: return fmt::format(" <{}>", describeLoop(op));
    case Opcode::HasNeighbor:
    case Opcode::Neighbor:
    case Opcode::IsNeighbor: return fmt::format(" [{}]", fmt::join(*op.offset, ", "));
    case Opcode::Project:
    case Opcode::Construct:
    case Opcode::Payload:
    case Opcode::Vacate:
    case Opcode::Put:
    case Opcode::Extent:
    case Opcode::Within:
    case Opcode::Coordinate:
    case Opcode::CheckLength: return fmt::format(" #{}", op.index);
    default: break;
    }
    constexpr std::array modes{"", " stopping", " moore", " wrapping", " owning", " rewound"};
    return modes.at(static_cast<std::size_t>(op.mode));
  }

  void print(const Block &block) {
    ++depth;
    for (const Op *op : block.ops)
      print(*op);
    line("yield {}", nameOf(block.result));
    --depth;
  }

  void print(const Op &op) {
    std::string name = nameOf(&op);
    std::vector<std::string> operands;
    for (const Value *operand : op.operands)
      operands.push_back(nameOf(operand));
    line("{} = {}{}({}) : {}", name, infoOf(op.opcode).name, detailOf(op),
         fmt::join(operands, ", "), toString(*op.type));
    if (op.is(Opcode::Trans)) {
      printRules(op);
      return;
    }
    for (auto [index, region] : llvm::enumerate(op.regions)) {
      line("{}", headingOf(op, index));
      print(region);
    }
  }

  std::string headingOf(const Op &op, std::size_t region) {
    if (op.is(Opcode::If))
      return region == 0 ? "then" : "else";
    if (op.is(Opcode::Switch))
      return region < op.labels->size() ? fmt::format("case {}", (*op.labels)[region]) : "default";
    return fmt::format("{} {}", region == 0 ? "do" : "until", declare(op.parameters));
  }

  void printRules(const Op &trans) {
    auto printUnlessConstant = [&](const char *heading, RegionIndex index, const Literal &usual) {
      const Block &region = trans.region(index);
      if (region.ops.empty() && region.result->isConstant() && *region.result->literal == usual)
        return;
      line("{}", heading);
      print(region);
    };
    line("self {}", declare(trans.parameters.front()));
    for (const Rule &rule : trans.rules->list) {
      line("rule from {}", nameOf(trans.parameter(rule.start)));
      ++depth;
      for (const Item &item : rule.items) {
        std::string link =
            item.direction ? trans.type->topology->directions[*item.direction].name + " " : "";
        line("{}element {} at {}", link, nameOf(trans.parameter(item.element)),
             nameOf(trans.parameter(item.position)));
        printUnlessConstant("guard", item.guard, true);
        if (const auto &repetition = item.repetition) {
          line("{} {} as {}", repetition->longest ? "longest" : "shortest",
               repetition->minCount ? '+' : '*', nameOf(trans.parameter(repetition->run)));
          printUnlessConstant("guard", repetition->runGuard, true);
        }
      }
      printUnlessConstant("rate", rule.rate, 1.0);
      line("replace");
      print(trans.region(rule.replacement));
      --depth;
    }
  }

  llvm::DenseMap<const Value *, unsigned> numbers;
  std::size_t depth = 0;
};

} // namespace

std::string print(const Module &module) {
  Printer printer;
  for (const Global *global : module.globals)
    printer.print(*global);
  for (const Function *function : module.functions)
    printer.print(*function);
  return printer.text;
}

std::string printKernels(const Module &module) {
  std::string text;
  forEachOp(module, [&](const Op &op) {
    if (!op.plan.kernels)
      return;
    text +=
        fmt::format("{}// {}: {}\n", text.empty() ? "" : "\n", toString(op.location), headline(op));
    for (const kernel::Kernel &variant : op.plan.kernels->variants)
      text += fmt::format("kernel{}\n{}",
                          !variant.wraps   ? ""
                          : *variant.wraps ? " for a torus"
                                           : " for a bounded box",
                          print(variant));
  });
  return text;
}

std::string printRemarks(const Module &module) {
  std::set<std::pair<SourceLocation, std::string>> remarks;
  forEachOp(module, [&](const Op &op) {
    if (!op.is(Opcode::Trans) && !op.plan.kernels && op.plan.notes.empty())
      return;
    std::string text = fmt::format("{}: remark: {}\n", toString(op.location), headline(op));
    std::vector<std::string> notes = op.plan.notes;
    if (op.plan.kernels)
      llvm::append_range(notes, scheduleOf(op, op.plan.kernels->variants.front()).notes);
    for (const std::string &note : notes)
      text += "  " + note + "\n";
    remarks.emplace(op.location, text);
  });
  std::string all;
  for (const auto &remark : remarks)
    all += std::get<std::string>(remark);
  return all;
}

} // namespace mgs::ir
