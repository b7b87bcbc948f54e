#include "ir/analysis/Windows.h"

namespace mgs::ir {

bool isWindow(const Value *value) {
  const Op *around = value->definedBy(Opcode::Around);
  return around && around->operands[0]->type->topology->rank > 0;
}

std::optional<std::vector<Offset>> fewOffsetsOf(const Op &window) {
  constexpr std::int64_t most = 48;
  const unsigned rank = window.operands[0]->type->topology->rank;
  const auto *reach = window.operands[2]->constant<std::int64_t>();
  if (!reach || *reach < 0 || *reach > most)
    return std::nullopt;
  std::vector<Offset> offsets(1);
  for (unsigned axis = 0; axis < rank; ++axis) {
    for (const Offset &outer : std::exchange(offsets, {}))
      for (std::int64_t distance = -*reach; distance <= *reach; ++distance)
        offsets.emplace_back(outer).push_back(distance);
    if (std::ssize(offsets) - 1 > most)
      return std::nullopt;
  }
  std::erase(offsets, Offset(rank));
  return offsets;
}

} // namespace mgs::ir
