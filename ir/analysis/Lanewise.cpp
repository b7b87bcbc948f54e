#include "ir/analysis/Lanewise.h"

#include "ir/Walk.h"

#include <fmt/core.h>

namespace mgs::ir {
namespace {

/// Past this, evaluating every branch costs more than the vectors save.
constexpr std::size_t maxOps = 1500;
constexpr std::size_t maxFields = 4;

bool isScalar(const Type &type) {
  return type.is(Type::Kind::Int) || type.is(Type::Kind::Float) || type.is(Type::Kind::Bool);
}

bool runsInLanes(const Op &trans, const Op &op) {
  auto isPlain = [](const Value *value) { return !value->type->holdsReferences(); };
  switch (op.opcode) {
    using enum Opcode;
  case Add:
  case Subtract:
  case Multiply:
  case Divide:
  case Modulo:
  case Negate:
  case Abs:
  case BitAnd:
  case BitOr:
  case BitXor:
  case ShiftLeft:
  case ShiftRight:
  case ToFloat:
  case Truncate:
  case Floor:
  case Ceil:
  case Round:
  case Sqrt:
  case Not:
  case Rank:
  case Require:
  case Load:
  case Project:
  case Size:
  case Positions:
  case Extent:
  case Emit: return true;
  case Equal: return fitsLanes(*op.operands[0]->type);
  case Less:
  case LessOrEqual:
  case Compare: return isScalar(*op.operands[0]->type);
  case Tag: return !op.operands[0]->type->isBoxed();
  // Under another constructor, a pointer in the payload would be null.
  case Payload:
    return !op.operands[0]->type->isBoxed() &&
           (isPlain(&op) || op.operands[0]->type->payloads.size() == 1);
  case Elements:
    return op.type->isSeq() && llvm::all_of(op.operands, std::mem_fn(&Value::isConstant));
  case At:
  case Tuple:
  case Construct:
  case Fail:
  case If:
  case Switch: return isPlain(&op);
  case HasNeighbor:
  case Neighbor:
  case Coordinate: return op.operands[0] == trans.parameters.front();
  default: return false;
  }
}

} // namespace

bool fitsLanes(const Type &type) {
  return !type.holdsReferences() && !type.isUnit() && type.width() > 0 && type.width() <= maxFields;
}

std::optional<std::string> obstacleToLanes(const Op &trans, const Block &region) {
  // Each arm of a switch takes a blend, even if it has no operations.
  std::size_t size = 0;
  forEachOp(region, [&](const Op &op) { size += std::max<std::size_t>(op.regions.size(), 2) - 1; });
  if (size > maxOps)
    return "the rule is too large";
  std::optional<std::string> obstacle;
  forEachOp(region, [&](Op &op) {
    if (!obstacle && !runsInLanes(trans, op))
      obstacle = fmt::format("`{}` at {} has no vector form", infoOf(op.opcode).name,
                             briefly(op.location));
  });
  return obstacle;
}

} // namespace mgs::ir
