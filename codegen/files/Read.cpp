// `read`: a recursive-descent parser for one type, which mirrors Show.cpp.
#include "codegen/Data.h"
#include "codegen/files/Files.h"

namespace mgs::codegen {
namespace {

using Kind = ir::Type::Kind;

runtime::TopologyKind kindOf(const Topology &topology) {
  switch (topology.kind) {
  case Topology::Kind::Seq: return runtime::TopologyKind::Seq;
  case Topology::Kind::Set: return runtime::TopologyKind::Set;
  case Topology::Kind::Bag: return runtime::TopologyKind::Bag;
  case Topology::Kind::Lattice: return runtime::TopologyKind::Lattice;
  case Topology::Kind::Graph: break;
  }
  return runtime::TopologyKind::Graph;
}

struct Reader {
  Code &code;
  Value *reading;

  Fields read(const ir::Type *type) const {
    switch (type->kind) {
    case Kind::Bool: return {code.CreateIsNotNull(choice(type))};
    case Kind::Int: return {code.call(MGS_RUNTIME(mgs_read_int), reading)};
    case Kind::Float: return {code.call(MGS_RUNTIME(mgs_read_float), reading)};
    case Kind::String: return {code.call(MGS_RUNTIME(mgs_read_string), reading)};
    case Kind::Collection: return collection(type).fields();
    case Kind::Tuple:
    case Kind::Data: break;
    case Kind::Function:
    case Kind::Position: llvm_unreachable("the type has no written form");
    }
    const Layout &layout = code.layoutOf(type);
    Value *slot = code.stackBytes(layout.size);
    code.CreateCall(readerInto(type), {reading, slot});
    return code.load(layout, slot);
  }

  /// A function that reads a value and stores it. There is one for each type, so types may recur.
  llvm::Function *readerInto(const ir::Type *type) const {
    auto *signature =
        llvm::FunctionType::get(code.getVoidTy(), {code.getPtrTy(), code.getPtrTy()}, false);
    llvm::Function *function =
        code.unit.helper("read", type, signature, [&](Code &inner, FieldsRef arguments) {
          inner.store(inner.layoutOf(type), Reader{inner, arguments[0]}.readInPlace(type),
                      arguments[1]);
          inner.CreateRetVoid();
        });
    function->addFnAttr(llvm::Attribute::NoInline);
    return function;
  }

  Fields readInPlace(const ir::Type *type) const {
    if (type->is(Kind::Tuple))
      return items(type, nullptr);
    if (!type->is(Kind::Data))
      return read(type);
    if (type->data->isRecord)
      return construct(code, type, 0, items(type->payloads.front(), type->data));
    return byTag(code, type, choice(type), [&](std::size_t constructor) {
      const ir::Type *payload = type->payloads[constructor];
      return construct(code, type, constructor, payload ? argument(payload) : Fields());
    });
  }

  /// A tuple, or, given the declaration that names its items, a record.
  Fields items(const ir::Type *tuple, const DataDecl *record) const {
    Fields fields;
    expect(record ? "{" : "(");
    for (auto [index, part] : llvm::enumerate(tuple->parts)) {
      if (index > 0)
        expect(record ? ";" : ",");
      if (record) {
        expect(record->members[index].name.text);
        expect("=");
      }
      fields.append(read(part));
    }
    expect(record ? "}" : ")");
    return makeTuple(code, tuple, fields);
  }

  /// A constructor's argument may be in parentheses, unless it has its own.
  Fields argument(const ir::Type *type) const {
    if (type->is(Kind::Tuple))
      return read(type);
    Value *enclosed = code.call(MGS_RUNTIME(mgs_read_accept), {reading, code.unit.cString("(")});
    Fields fields = read(type);
    code.when(code.CreateIsNotNull(enclosed), [&] { expect(")"); });
    return fields;
  }

  View collection(const ir::Type *type) const {
    Unit &unit = code.unit;
    const Topology &topology = *type->topology;
    Value *format = unit.record(
        {unit.integer(static_cast<std::int64_t>(kindOf(topology))), unit.integer(topology.rank),
         unit.cString(topology.name), unit.cString(topology.wrapName),
         unit.describeElements(type->content()), readerInto(type->content())});
    return code.call(MGS_RUNTIME(mgs_read_collection), {reading, format});
  }

  Value *choice(const ir::Type *type) const {
    return code.call(MGS_RUNTIME(mgs_read_choice), {reading, describeChoices(code.unit, type)});
  }

  void expect(const std::string &token) const {
    code.call(MGS_RUNTIME(mgs_read_expect), {reading, code.unit.cString(token)});
  }
};

} // namespace

Fields emitRead(Emitter &e, const ir::Op &op) {
  Value *reading =
      e.call(MGS_RUNTIME(mgs_read_open), {e.unit.place(op.location), e.scalarOf(op.operands[0])});
  Fields value = Reader{e, reading}.read(op.type);
  e.call(MGS_RUNTIME(mgs_read_close), reading);
  return value;
}

} // namespace mgs::codegen
