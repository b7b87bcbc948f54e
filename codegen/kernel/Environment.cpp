#include "codegen/kernel/Environment.h"

namespace mgs::codegen {

Environment::Environment(const NodeEmitter &nodes) {
  const Kernel &kernel = nodes.kernel;
  auto pass = [&](Id id) {
    if (kernel[id].scope == Scope::Setup && !kernel.constant(id) &&
        scalars.try_emplace(id, bytes).second)
      bytes += sizeof(std::int64_t);
  };
  // The sweep has no use for these, but another source makes another rule.
  for (const ir::kernel::Source &source : llvm::drop_begin(kernel.sources))
    pass(source.collection);
  if (kernel.circuit) {
    llvm::for_each(kernel.circuit->settings(), pass);
    return;
  }
  for (Id id : kernel.liveNodes()) {
    const Node &node = kernel[id];
    if (node.scope == Scope::Setup)
      continue;
    llvm::for_each(llvm::ArrayRef(node.operands).take_front(node.is(Kind::Lookup) ? 1 : SIZE_MAX),
                   pass);
    if (node.is(Kind::Lookup) && !nodes.hasConstantEntries(node))
      tables[id] = std::exchange(bytes, bytes + nodes.tableBytes(node));
  }
  for (const ir::kernel::Output &output : kernel.outputs)
    pass(output.value);
  for (const ir::kernel::Reduction &reduction : kernel.reductions)
    pass(reduction.value);
}

/// Every byte is written, since the runtime compares environments.
void Environment::store(NodeEmitter &setup, Value *address) const {
  Emitter &e = setup.e;
  for (auto [id, offset] : scalars) {
    Value *value = setup.valueOf(id);
    e.store(setup.kernel[id].sort == Sort::Bool ? e.CreateZExt(value, e.getInt64Ty()) : value,
            e.offset(address, offset), Memory::Header);
  }
  for (auto [id, offset] : tables)
    setup.fillTable(setup.kernel[id], e.offset(address, offset));
}

void Environment::load(NodeEmitter &body, Value *address) const {
  Emitter &e = body.e;
  for (auto [id, offset] : scalars) {
    const Sort sort = body.kernel[id].sort;
    Value *value = e.load(body.scalarType(sort == Sort::Bool ? Sort::Int : sort),
                          e.offset(address, offset), Memory::Header);
    body.bind(id, sort == Sort::Bool ? e.CreateIsNotNull(value) : value);
  }
  for (auto [id, offset] : tables)
    body.tables[id] = e.offset(address, offset);
}

} // namespace mgs::codegen
