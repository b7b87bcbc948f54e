// The loops of `read_csv` and `write_csv`, which turn a row's cells into a value and back.
#include "codegen/Arrays.h"
#include "codegen/Data.h"
#include "codegen/files/Files.h"
#include "ir/CsvRow.h"

namespace mgs::codegen {
namespace {

using Kind = ir::Type::Kind;

/// The constructors of `option`.
constexpr std::size_t none = 0, some = 1;

llvm::Constant *describeColumn(Unit &unit, llvm::StringRef name, const ir::Type *column) {
  using enum runtime::CellKind;
  const ir::Type *part = optionalPart(column);
  const ir::Type *type = part ? part : column;
  runtime::CellKind kind = type->is(Kind::Bool)     ? Bool
                           : type->is(Kind::Int)    ? Int
                           : type->is(Kind::Float)  ? Float
                           : type->is(Kind::String) ? String
                                                    : Choice;
  return llvm::ConstantStruct::getAnon({unit.cString(name),
                                        unit.integer(static_cast<std::int64_t>(kind)),
                                        unit.integer(part ? 1 : 0), describeChoices(unit, type)});
}

llvm::Constant *describeRow(Unit &unit, const ir::Type *row) {
  using enum runtime::RowKind;
  runtime::RowKind kind = isRecord(row) ? Record : row->isSeq() ? Sequence : Tuple;
  std::vector<llvm::Constant *> columns;
  for (const ir::Type *column : columnsOf(row))
    columns.push_back(describeColumn(
        unit, kind == Record ? row->data->members[columns.size()].name.text : "", column));
  return unit.record({unit.integer(static_cast<std::int64_t>(kind)),
                      unit.integer(std::ssize(columns)), unit.record(columns)});
}

Fields readCell(Code &code, Value *input, const ir::Type *type, Value *column) {
  if (const ir::Type *part = optionalPart(type))
    return code.choose(
        code.isZero(code.call(MGS_RUNTIME(mgs_csv_is_empty), {input, column})),
        [&] { return construct(code, type, some, readCell(code, input, part, column)); },
        [&] { return construct(code, type, none, {}); });
  if (type->is(Kind::Float))
    return {code.call(MGS_RUNTIME(mgs_csv_float), {input, column})};
  if (type->is(Kind::String))
    return {code.call(MGS_RUNTIME(mgs_csv_string), {input, column})};
  Value *number = code.call(MGS_RUNTIME(mgs_csv_int), {input, column});
  if (!type->isEnumeration())
    return {type->is(Kind::Bool) ? code.CreateIsNotNull(number) : number};
  return byTag(code, type, number,
               [&](std::size_t constructor) { return construct(code, type, constructor, {}); });
}

Fields readRow(Code &code, Value *input, const ir::Type *row, Value *width) {
  if (row->isSeq()) {
    Appender cells(code, row->content(), width, Appender::Capacity::Enough);
    code.forRange(
        width, [&](Value *column) { cells.append(readCell(code, input, row->content(), column)); });
    return cells.finish().fields();
  }
  Fields fields;
  std::int64_t column = 0;
  for (const ir::Type *type : columnsOf(row))
    fields.append(readCell(code, input, type, code.integer(column++)));
  if (isRecord(row))
    return construct(code, row, 0, makeTuple(code, row->payloads.front(), fields));
  return row->is(Kind::Tuple) ? makeTuple(code, row, fields) : fields;
}

void writeCell(Code &code, Value *output, const ir::Type *type, FieldsRef value) {
  if (const ir::Type *part = optionalPart(type)) {
    byConstructor(code, type, value, [&](std::size_t constructor) {
      if (constructor == none)
        code.call(MGS_RUNTIME(mgs_csv_put_empty), output);
      else
        writeCell(code, output, part, payloadOf(code, type, value, some));
      return Fields();
    });
  } else if (type->is(Kind::Float)) {
    code.call(MGS_RUNTIME(mgs_csv_put_float), {output, value.front()});
  } else if (type->is(Kind::String)) {
    code.call(MGS_RUNTIME(mgs_csv_put_string), {output, value.front()});
  } else {
    Value *number = type->isEnumeration() ? tagOf(code, type, value) : value.front();
    code.call(MGS_RUNTIME(mgs_csv_put_int), {output, code.CreateZExt(number, code.getInt64Ty())});
  }
}

void writeRow(Code &code, Value *output, const ir::Type *row, FieldsRef value) {
  if (isRecord(row))
    writeRow(code, output, row->payloads.front(), payloadOf(code, row, value, 0));
  else if (row->isSeq())
    forEachElement(code, row, View(value),
                   [&](FieldsRef cell) { writeCell(code, output, row->content(), cell); });
  else if (row->is(Kind::Tuple))
    for (auto [index, part] : llvm::enumerate(row->parts))
      writeCell(code, output, part, project(code, row, value, index));
  else
    writeCell(code, output, row, value);
}

} // namespace

View emitReadCsv(Emitter &e, const ir::Op &op) {
  constexpr std::int64_t firstCapacity = 16;
  const ir::Type *row = op.type->content();
  Value *input =
      e.call(MGS_RUNTIME(mgs_csv_open),
             {e.unit.place(op.location), e.scalarOf(op.operands[0]), describeRow(e.unit, row)});
  Appender rows(e, row, e.integer(firstCapacity), Appender::Capacity::Guess);
  e.loop([&](Label end) {
    Value *width = e.call(MGS_RUNTIME(mgs_csv_next_row), input);
    e.jumpIf(e.isZero(width), end);
    rows.append(readRow(e, input, row, width));
  });
  e.call(MGS_RUNTIME(mgs_csv_close), input);
  return rows.finish();
}

void emitWriteCsv(Emitter &e, const ir::Op &op) {
  const ir::Type *table = op.operands[1]->type;
  Value *output =
      e.call(MGS_RUNTIME(mgs_csv_create), {e.unit.place(op.location), e.scalarOf(op.operands[0]),
                                           describeRow(e.unit, table->content())});
  forEachElement(e, table, View(e.valueOf(op.operands[1])), [&](FieldsRef row) {
    writeRow(e, output, table->content(), row);
    e.call(MGS_RUNTIME(mgs_csv_end_row), output);
  });
  e.call(MGS_RUNTIME(mgs_csv_commit), output);
}

} // namespace mgs::codegen
