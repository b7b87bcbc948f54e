#include "ir/Verifier.h"

#include "ir/Walk.h"
#include "ir/plan/KernelPlan.h"

#include <fmt/core.h>
#include <llvm/ADT/DenseSet.h>

namespace mgs::ir {
namespace {

using Kind = Type::Kind;
using Types = std::vector<const Type *>;

Types typesOf(llvm::ArrayRef<Value *> values) {
  Types types;
  for (const Value *value : values)
    types.push_back(value->type);
  return types;
}

/// Zero unless it is a lattice or a sequence.
unsigned axesOf(const Type *type) { return type->is(Kind::Collection) ? type->topology->rank : 0; }

/// Tells whether the types of one operation fit together.
class Typing {
public:
  Typing(const TypeTable &types, const Op &op) : types(types), op(op), in(typesOf(op.operands)) {}

  bool holds() const {
    const Type *out = op.type;
    const Type *integer = types.integer;
    const Type *real = types.real;
    const Type *string = types.string;
    const Type *first = in.empty() ? types.unit : in.front();
    const Type *content = first->is(Kind::Collection) ? first->content() : nullptr;
    switch (op.opcode) {
      using enum Opcode;
    case Add:
    case Subtract:
    case Multiply:
    case Divide: return (out == integer || out == real) && takes({out, out});
    case Negate:
    case Abs: return (out == integer || out == real) && takes({out});
    case Modulo:
    case BitAnd:
    case BitOr:
    case BitXor:
    case ShiftLeft:
    case Hash:
    case KeyedInt:
    case ShiftRight: return is({integer, integer}, integer);
    case KeyedFloat:
    case KeyedNormal:
    case ToFloat: return is({integer}, real);
    case Truncate:
    case Rank: return is({real}, integer);
    case Floor:
    case Ceil:
    case Round:
    case Sqrt:
    case Exp:
    case Log:
    case Sin:
    case Cos:
    case Tan: return is({real}, real);
    case Atan2:
    case Pow: return is({real, real}, real);
    case Not: return is({types.boolean}, types.boolean);
    case Equal:
    case Less:
    case LessOrEqual: return is({first, first}, types.boolean);
    case Compare: return is({first, first}, integer);
    case Copy: return takes({out});
    case Wrap: return takes({out, types.boolean});
    case Tuple: return out->is(Kind::Tuple) && takes(out->parts);
    case Project: return first->is(Kind::Tuple) && out == member(first->parts);
    case Construct:
      return out->is(Kind::Data) &&
             (member(out->payloads) ? takes({member(out->payloads)}) : takes({}));
    case Tag: return first->is(Kind::Data) && out == integer;
    case Payload: return out == member(first->payloads);
    case Vacate:
      return out->is(Kind::Tuple) && out->isBoxed() && member(out->parts) && takes({out});
    case Put: return out->is(Kind::Tuple) && out->isBoxed() && takes({out, member(out->parts)});
    case Closure: return closureHolds();
    case Call: return is(typesOf(op.callee->parameters), op.callee->resultType);
    case Apply: return first->is(Kind::Function) && is({first, first->parts[0]}, first->parts[1]);
    case If: return takes({types.boolean}) && has({}, {out, out});
    case Switch: return takes({integer}) && has({}, Types(op.labels->size() + 1, out));
    case Loop: return has(in, {out});
    case Continue: return is(typesOf(op.target->parameters), op.target->type);
    case Require: return first == types.boolean && out->isUnit();
    case Fail: return takes({string});
    case Iterate: return takes({out, integer}) && has({out}, {out});
    case Fixpoint: return takes({out}) && has({out}, {out});
    case Until: return takes({out}) && has({out}, {out, types.boolean});
    case Load:
    case Take: return is({}, op.global->type);
    case Store: return is({op.global->type}, types.unit);
    case Elements: return out->is(Kind::Collection) && takes(Types(in.size(), out->content()));
    case Generate:
      return out->is(Kind::Collection) && takes(Types(out->topology->rank, integer)) &&
             has(in, {out->content()});
    case Rewind: return first->isSeq() && is({first, integer}, types.unit);
    case Front:
    case Size:
    case Positions:
    case Extent: return content && is({first}, integer);
    case Within:
      return op.index >= 0 && op.index < axesOf(first) && is({first, integer}, types.boolean);
    case IsTorus:
    case Wraps: return axesOf(first) > 0 && is({first}, types.boolean);
    case Cell: {
      Types wanted(axesOf(first) + 1, integer);
      wanted.front() = first;
      return axesOf(first) > 0 && is(wanted, content);
    }
    case First: return is({first}, content);
    case At: return is({first, integer}, content);
    case Drop: return content && takes({out, integer});
    case Cons: return out->is(Kind::Collection) && takes({out->content(), out});
    case Append: return content && takes({out, out});
    case Convert: return out->is(Kind::Collection) && out->content() == content;
    case Occurrences: return in.size() == 2 && in[1]->isSetOrBag() && in[1]->content() == first;
    case Counts:
    case BagOfCounts:
    case FromRows:
    case Graph:
    case Edges: return content && out->is(Kind::Collection);
    case FoldRange: return takes({out, integer}) && has({out, integer}, {out});
    case Fold:
    case FoldNeighbors:
      return in.size() >= 2 && first == out && in[1]->is(Kind::Collection) &&
             has({out, in[1]->content()}, {out});
    case FoldCells:
      return in.size() == 2 && first == out && axesOf(in[1]) > 0 && op.parameters.size() == 3 &&
             has({out, in[1]->content(), op.parameters[2]->type}, {out}) &&
             op.parameters[2]->type->topology == in[1]->topology;
    case Trans: return content && out->topology == first->topology && rulesHold();
    case CheckLength: return in.size() == 4 && first == integer && in[1] == integer;
    case HasNeighbor:
    case IsNeighbor: return asksAboutPosition() && out == types.boolean;
    case Neighbor: return asksAboutPosition() && out == content;
    case Neighbors: return asksAboutPosition() && out->isSeq() && out->content() == content;
    case Around:
      return asksAboutPosition() && takes({first, in[1], integer}) && out->isSeq() &&
             out->content() == content;
    case Index:
    case Coordinate: return asksAboutPosition() && out == integer;
    case JoinStrings: return is({string, string}, string);
    case Chars:
    case Split: return first == string && out->isSeq() && out->content() == string;
    case Concat: return first == string && out == string;
    case IntOfString: return is({string}, integer);
    case FloatOfString: return is({string}, real);
    case Show: return is({first}, string);
    case Read: return takes({string});
    case File: return usesFiles(op.primitive) && !in.empty();
    case RandomInt: return is({integer}, integer);
    case RandomKey: return is({}, integer);
    case RandomFloat:
    case RandomNormal: return is({}, real);
    case Emit:
    case Answer:
    case Print:
    case Retain:
    case Release: return is({first}, types.unit);
    }
    return false;
  }

private:
  bool takes(const Types &operands) const { return in == operands; }
  bool is(const Types &operands, const Type *result) const {
    return takes(operands) && op.type == result;
  }
  bool has(const Types &parameters, const Types &results) const {
    return typesOf(op.parameters) == parameters &&
           std::ranges::equal(op.regions, results, {},
                              [](const Block &region) { return region.result->type; });
  }
  const Type *member(const Types &members) const {
    return static_cast<std::size_t>(op.index) < members.size() ? members[op.index] : nullptr;
  }
  bool asksAboutPosition() const {
    return in.size() >= 2 && in[1]->is(Kind::Position) && in[1]->topology == in[0]->topology;
  }

  bool closureHolds() const {
    Types all = in;
    const Type *result = op.type;
    for (; all.size() < op.callee->parameters.size() && result->is(Kind::Function);
         result = result->parts[1])
      all.push_back(result->parts[0]);
    return all.size() > in.size() && all == typesOf(op.callee->parameters) &&
           result == op.callee->resultType;
  }

  bool rulesHold() const {
    auto gives = [&](RegionIndex index) { return op.region(index).result->type; };
    auto itemHolds = [&](const Item &item) {
      return op.parameter(item.element)->type == in[0]->content() &&
             gives(item.guard) == types.boolean &&
             (!item.repetition || gives(item.repetition->runGuard) == types.boolean);
    };
    return op.parameters.front()->type == in[0] && llvm::all_of(op.rules->list, [&](auto &rule) {
             const Type *replacement = gives(rule.replacement);
             return llvm::all_of(rule.items, itemHolds) && gives(rule.rate) == types.real &&
                    (replacement->isUnit() ||
                     (replacement->isSeq() && replacement->content() == op.type->content()));
           });
  }

  const TypeTable &types;
  const Op &op;
  Types in;
};

class Verifier {
public:
  explicit Verifier(const Module &module)
      : module(module), functions(module.functions.begin(), module.functions.end()) {}

  std::optional<std::string> fault;

  void check(const Function &function) {
    current = &function;
    visible = {function.parameters.begin(), function.parameters.end()};
    check(function.body, nullptr);
    if (function.body.result->type != function.resultType)
      complain("the result has the wrong type");
  }

private:
  void complain(std::string_view problem) {
    if (!fault)
      fault = fmt::format("in {}: {}", current->name, problem);
  }

  void checkUse(const Value *value) {
    if (!value->isConstant() && !visible.contains(value))
      complain("a value is used out of its scope");
  }

  /// `output` is the content type that the enclosing transformation produces.
  void check(const Block &block, const Type *output) {
    for (const Op *op : block.ops) {
      check(*op, output);
      if (!visible.insert(op).second)
        complain("an operation stands in two places");
    }
    checkUse(block.result);
    for (const Op *op : block.ops)
      visible.erase(op);
  }

  void check(const Op &op, const Type *output) {
    for (const Value *operand : op.operands)
      checkUse(operand);
    if (op.callee && !functions.contains(op.callee))
      complain("a removed function is used");
    if (!Typing(module.types, op).holds() ||
        (op.is(Opcode::Emit) && op.operands[0]->type != output))
      complain(fmt::format("`{}` is ill-typed", infoOf(op.opcode).name));
    if (op.plan.kernels)
      for (const kernel::Kernel &variant : op.plan.kernels->variants)
        if (std::optional<std::string> problem = verify(variant))
          complain(*problem);
    if (op.is(Opcode::Continue) && !placedContinues.erase(&op))
      complain("`continue` is not in tail position of its loop");
    if (op.is(Opcode::Loop))
      forEachTail(op.regions.front(), [&](Op &tail) {
        if (tail.target == &op)
          placedContinues.insert(&tail);
      });

    visible.insert(op.parameters.begin(), op.parameters.end());
    for (const Block &region : op.regions)
      check(region, op.is(Opcode::Trans) ? op.type->content() : output);
    for (const Value *parameter : op.parameters)
      visible.erase(parameter);
  }

  const Module &module;
  llvm::DenseSet<const Function *> functions;
  const Function *current = nullptr;
  llvm::DenseSet<const Value *> visible;
  llvm::DenseSet<const Op *> placedContinues;
};

} // namespace

std::optional<std::string> verify(const Module &module) {
  Verifier verifier(module);
  for (const Function *function : module.functions)
    verifier.check(*function);
  return verifier.fault;
}

} // namespace mgs::ir
