// The operations that ask about a position in `self`.
#pragma once

#include "codegen/Emitter.h"
#include "codegen/topology/Space.h"

namespace mgs::codegen {

/// The space of a `self`: that of the enclosing loop, or a new one in a function that was given it.
class SpaceOf {
public:
  SpaceOf(Emitter &emitter, const ir::Value *self);
  Space *operator->() const { return space; }

private:
  std::unique_ptr<Space> owned;
  Space *space;
};

Fields emitPositionOp(Emitter &emitter, const ir::Op &op);

} // namespace mgs::codegen
