// Which items of a transformation's rules could match the same element.
#pragma once

#include "ir/analysis/Guards.h"

namespace mgs::ir {

class Overlaps {
public:
  Overlaps(Module &module, const Op &trans);

  /// False if the two guards ask for different constants in one part of the element.
  bool mayShare(const Item &a, const Item &b) const;
  /// Whether two occurrences of the rule could have an element in common.
  bool withinRule(const Rule &rule) const;

private:
  /// The constants that a guard requires parts of its element to be.
  using Demands = std::map<std::vector<Selector>, const Value *>;

  std::map<RegionIndex, Demands> demands;
};

} // namespace mgs::ir
