#include "ir/IR.h"

#include <algorithm>
#include <array>
#include <bit>

namespace mgs::ir {

const OpcodeInfo &infoOf(Opcode opcode) {
  static constexpr std::array table{
#define MGS_OP(Id, name, family, effect, ownership, speculation, cost)                              \
  OpcodeInfo{name, Family::family, Effects::effect, Ownership::ownership, Speculation::speculation, \
             cost},
#include "ir/Ops.def"
  };
  return table[static_cast<std::size_t>(opcode)];
}

bool Rule::hasRepetition() const {
  return std::ranges::any_of(items, [](const Item &item) { return item.repetition.has_value(); });
}

bool Module::LiteralOrder::operator()(const Literal &a, const Literal &b) const {
  if (std::holds_alternative<double>(a) && std::holds_alternative<double>(b))
    return std::bit_cast<std::int64_t>(std::get<double>(a)) <
           std::bit_cast<std::int64_t>(std::get<double>(b));
  return a < b;
}

std::string Module::uniqueName(const std::string &name) {
  unsigned earlier = timesNamed[name]++;
  return earlier == 0 ? name : name + "." + std::to_string(earlier);
}

Function *Module::addFunction(const std::string &name) {
  return functions.emplace_back(&functionStore.emplace_back(Function{uniqueName(name)}));
}

Global *Module::addGlobal(const std::string &name, const Type *type) {
  return globals.emplace_back(&globalStore.emplace_back(Global{name, type}));
}

Value *Module::newParameter(const Type *type) {
  return &parameterStore.emplace_back(Value{Value::Kind::Parameter, type});
}

Op *Module::newOp(Opcode opcode, const Type *type, Values operands, SourceLocation location,
                  const Attributes &attributes) {
  return &opStore.emplace_back(
      Op{{Value::Kind::Op, type}, attributes, opcode, location, std::move(operands)});
}

Value *Module::constant(const Literal &literal) {
  std::array typeOfAlternative{types.unit, types.boolean, types.integer, types.real, types.string};
  auto &[key, value] =
      *constants
           .try_emplace(literal, Value{Value::Kind::Constant, typeOfAlternative[literal.index()]})
           .first;
  value.literal = &key;
  return &value;
}

} // namespace mgs::ir
