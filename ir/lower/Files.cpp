#include "ir/lower/Files.h"

#include "ir/CsvRow.h"

namespace mgs::ir {
namespace {

constexpr DiagnosticKind UnreadableType{Severity::Error, "unreadable-type",
                                        "cannot read `{}`: a function has no written form"};
constexpr DiagnosticKind UnfitForCsv{Severity::Error, "unfit-for-csv",
                                     "a cell of a CSV file cannot hold `{}`"};
constexpr DiagnosticKind UnknownCsvRow{Severity::Error, "unknown-csv-row",
                                       "nothing here decides the type of the CSV file's rows"};
constexpr DiagnosticKind UndecidedRead{Severity::Warning, "undecided-read",
                                       "this reads `{}`, which may be for want of a known type"};

/// A type that nothing decides is `unit`, which is seldom worth reading.
bool looksUndecided(const Type *type) {
  return type->isUnit() || ((type->is(Type::Kind::Tuple) || type->is(Type::Kind::Collection)) &&
                            llvm::any_of(type->parts, looksUndecided));
}

void report(Lowering &l, const DiagnosticKind &kind, const Type *type, const char *hint) {
  if (!l.blame(kind))
    return;
  Diagnostic &diagnostic = l.diagnostics.report(kind, l.culprit(), toString(*type)).hint(hint);
  if (l.culprit() != l.location)
    diagnostic.note(l.location, "the type is needed here");
}

void requireRows(Lowering &l, const Type *table) {
  if (table->content()->isUnit()) {
    report(l, UnknownCsvRow, table, "annotate them, as in `let rows : [seq](string * int) = ...`");
    return;
  }
  for (const Type *column : columnsOf(table->content()))
    if (!fitsCell(column))
      report(l, UnfitForCsv, column,
             "a cell holds an int, float, bool, string or variant without arguments, or an option "
             "of one");
}

} // namespace

Value *lowerFilePrimitive(Lowering &lowering, Primitive primitive, const Values &arguments,
                          const Type *result) {
  switch (primitive) {
  case Primitive::Read:
    if (result->containsFunction())
      report(lowering, UnreadableType, result, "read a variant that names the function instead");
    else if (looksUndecided(result))
      report(lowering, UndecidedRead, result,
             "if that is not meant, annotate it, as in `let v : [seq]int = read text`");
    return lowering.add(Opcode::Read, result, arguments);
  case Primitive::ReadCsv: requireRows(lowering, result); break;
  case Primitive::WriteCsv: requireRows(lowering, arguments.back()->type); break;
  case Primitive::WriteRle: lowering.requireFull(arguments.back()); break;
  default: break;
  }
  return lowering.add(Opcode::File, result, arguments, {.primitive = primitive});
}

} // namespace mgs::ir
