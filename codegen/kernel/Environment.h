// What a kernel's setup hands to its sweep.
#pragma once

#include "codegen/kernel/NodeEmitter.h"

namespace mgs::codegen {

class Environment {
public:
  explicit Environment(const NodeEmitter &nodes);

  std::uint64_t bytes = 0;

  void store(NodeEmitter &setup, Value *address) const;
  void load(NodeEmitter &body, Value *address) const;

private:
  /// Nodes of the setup, and lookups of the body, each with its offset.
  std::map<Id, std::uint64_t> scalars, tables;
};

} // namespace mgs::codegen
