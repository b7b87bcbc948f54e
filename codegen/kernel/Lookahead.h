// A long sum that ends in a division keeps the processor waiting, while the work that needs the
// quotient fills its queues. So that part of a large kernel is computed one vector ahead.
#pragma once

#include "codegen/kernel/NodeEmitter.h"

namespace mgs::codegen {

struct Lookahead {
  /// The nodes that run ahead, in order.
  std::vector<Id> nodes;
  /// Those of them whose values wait in registers for the rest of the body. Loads are done again.
  std::vector<Id> carried;
};

/// Empty unless the body is plain arithmetic on loads, which may run on the cells past the end of a
/// row.
Lookahead planLookahead(const Kernel &kernel);

} // namespace mgs::codegen
