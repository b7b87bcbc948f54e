#include "types/Mismatch.h"

#include "types/Terms.h"
#include "types/TypePrinter.h"

namespace mgs {
namespace {

constexpr DiagnosticKind TypeMismatch{Severity::Error, "type-mismatch",
                                      "{} has type `{}`, but `{}` is expected"};
constexpr DiagnosticKind InfiniteType{
    Severity::Error, "infinite-type",
    "{} has type `{}`, but `{}` is expected, and a type cannot contain itself"};

constexpr const char *defaultHint =
    "arithmetic that nothing decides is on ints; an annotation such as `(x : float)` decides it";

std::string_view nameOf(const Type &type) {
  if (type.data)
    return type.data->name.text;
  return type.is(Type::Kind::Scalar) ? mgs::nameOf(type.scalar) : "";
}

void explain(Diagnostic &error, const Type &actual, const Type &expected) {
  if (actual.sort == Type::Sort::Plane || expected.sort == Type::Sort::Plane) {
    noteOrigin(error, expected);
    noteOrigin(error, actual);
  } else if (actual.is(Type::Kind::BaseTopology)) {
    noteOrigin(error, expected);
    noteOrigin(error, actual);
    if (actual.topology->name == expected.topology->name)
      error.hint("these are two topologies of the same name");
  } else if (actual.is(Scalar::Int) && expected.is(Scalar::Float)) {
    error.hint("an int is not a float: write `2.0` for `2`, and `float n` for `n`");
    if (actual.isDefault)
      error.hint(defaultHint);
  } else if (actual.is(Scalar::Float) && expected.is(Scalar::Int)) {
    error.hint("a float is not an int: use `round` or `truncate`, or make the int a float by "
               "writing `2.0` for `2`, and `float n` for `n`");
    if (expected.isDefault)
      error.hint(defaultHint);
  } else if (actual.is(Type::Kind::Function) && expected.sort == Type::Sort::Number) {
    error.hint("a function may be missing an argument; a negative one needs parentheses: `f (-1)`");
  } else if (actual.is(Scalar::String) && expected.sort == Type::Sort::Number) {
    error.hint("`num` is `int` or `float`; strings are joined with `^`");
  } else if (actual.sort == Type::Sort::Number || expected.sort == Type::Sort::Number) {
    error.hint("`num` is `int` or `float`");
  } else if (nameOf(actual) == nameOf(expected) && !nameOf(actual).empty()) {
    if (actual.data)
      error.note(actual.data->name.location, "it has the type declared here");
    if (expected.data)
      error.note(expected.data->name.location, "but this other type of the same name is expected");
  } else if (actual.is(Type::Kind::Function)) {
    error.hint("a function may be missing an argument");
  } else if (expected.is(Type::Kind::Collection)) {
    // This finds the `x => x` that was meant as `x => [x]`.
    const Type &topology = *resolved(expected.arguments[0]);
    if (topology.origin == error.location)
      return;
    error.note(topology.origin, "a collection is expected because of this");
    if (topology.isOfRightSide)
      error.hint("if that is a right side that should give one element, put it in brackets: `[x]`");
  }
}

} // namespace

Diagnostic &reportMismatch(Diagnostics &diagnostics, SourceLocation location,
                           std::string_view subject, const Type &actual, const Type &expected,
                           const Conflict &conflict) {
  TypePrinter printer;
  const std::string actualText = printer.print(actual);
  const std::string expectedText = printer.print(expected);
  if (conflict.kind == Conflict::Kind::Infinite)
    return diagnostics.report(InfiniteType, location, subject, actualText, expectedText);
  Diagnostic &error = diagnostics.report(TypeMismatch, location, subject, actualText, expectedText);
  explain(error, *conflict.actual, *conflict.expected);
  return error;
}

void noteOrigin(Diagnostic &diagnostic, const Type &topology) {
  if (topology.sort == Type::Sort::Plane)
    diagnostic.hint("a picture needs a grid, or another lattice of two dimensions");
  else if (topology.origin != diagnostic.location)
    diagnostic.note(topology.origin,
                    fmt::format("the topology is fixed as `{}` here", topology.topology->name));
}

} // namespace mgs
