#include "codegen/files/Files.h"

namespace mgs::codegen {
namespace {

/// Passes the place, the operands, and the layout of the elements of a collection that is returned.
template <class Result, class... Parameters>
Fields callFor(Emitter &e, const ir::Op &op, RuntimeFunction<Result(Parameters...)> function) {
  Fields arguments{e.unit.place(op.location)};
  arguments.append(e.operandsOf(op));
  if constexpr (std::is_same_v<Result, runtime::View>) {
    arguments.push_back(e.unit.describeElements(op.type->content()));
    return e.call(function, arguments).fields();
  } else {
    Value *result = e.call(function, arguments);
    return std::is_void_v<Result> ? Fields() : Fields{result};
  }
}

} // namespace

Fields emitFileOp(Emitter &e, const ir::Op &op) {
  switch (op.primitive) {
    using enum Primitive;
  case ReadText: return callFor(e, op, MGS_RUNTIME(mgs_read_text));
  case ReadLines: return callFor(e, op, MGS_RUNTIME(mgs_read_lines));
  case WriteText: return callFor(e, op, MGS_RUNTIME(mgs_write_text));
  case ReadCsv: return emitReadCsv(e, op).fields();
  case WriteCsv: emitWriteCsv(e, op); return {};
  case ReadRle: return callFor(e, op, MGS_RUNTIME(mgs_read_rle));
  case WriteRle: return callFor(e, op, MGS_RUNTIME(mgs_write_rle));
  case ReadImage: return callFor(e, op, MGS_RUNTIME(mgs_png_read));
  case WriteImage: return callFor(e, op, MGS_RUNTIME(mgs_png_write));
  case OpenFilm: return callFor(e, op, MGS_RUNTIME(mgs_gif_open));
  case AddFrame: return callFor(e, op, MGS_RUNTIME(mgs_gif_add_frame));
  case Draw: return callFor(e, op, MGS_RUNTIME(mgs_draw));
  case WritePlot: return callFor(e, op, MGS_RUNTIME(mgs_write_plot));
  case WritePaths: return callFor(e, op, MGS_RUNTIME(mgs_write_paths));
  case WriteDot: return callFor(e, op, MGS_RUNTIME(mgs_write_dot));
  default: llvm_unreachable("the primitive uses no file");
  }
}

llvm::Constant *describeChoices(Unit &unit, const ir::Type *type) {
  std::vector<llvm::Constant *> names;
  if (type->is(ir::Type::Kind::Bool))
    names = {unit.cString("false"), unit.cString("true")};
  else if (type->data)
    for (const auto &member : type->data->members)
      names.push_back(unit.cString(member.name.text));
  return unit.record({unit.integer(std::ssize(names)), unit.record(names)});
}

} // namespace mgs::codegen
