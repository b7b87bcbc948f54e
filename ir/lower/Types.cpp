// From the terms of inference to the types of one instance.
#include "ir/lower/Lowering.h"

namespace mgs::ir {
namespace {

using Term = mgs::Type;

constexpr DiagnosticKind FunctionHasNoOrder{Severity::Error, "function-has-no-order",
                                            "cannot {} `{}`: functions have no order"};
constexpr DiagnosticKind InstanceTypeTooLarge{
    Severity::Error, "instance-type-too-large",
    "a value here would have more than {} parts, which is the limit"};

Choice choiceFor(const Term &variable, const Scope *scope, const TypeTable &types) {
  for (; scope; scope = scope->parent)
    if (Choice choice = scope->choices.lookup(&variable); !choice.isOpen())
      return choice;
  switch (variable.sort) {
  case Term::Sort::Topology: return {nullptr, &Topology::seq()};
  case Term::Sort::Plane: return {nullptr, &Topology::grid()};
  case Term::Sort::Number: return {types.integer};
  case Term::Sort::Type: break;
  }
  return {types.unit};
}

} // namespace

Choice Lowering::resolve(const Term &term, Scope &within) {
  if (term.is(Term::Kind::Variable))
    return choiceFor(term, &within, types);
  if (Choice known = within.choices.lookup(&term); !known.isOpen())
    return known;

  std::vector<const Type *> parts;
  parts.reserve(term.arguments.size());
  for (const Term *argument : term.arguments)
    parts.push_back(resolve(*argument, within).type);
  Choice choice;
  switch (term.kind) {
  case Term::Kind::Variable:
  case Term::Kind::BaseTopology: choice.topology = term.topology; break;
  case Term::Kind::Scalar:
    choice.type = std::array{types.unit, types.boolean, types.integer, types.real,
                             types.string}[static_cast<std::size_t>(term.scalar)];
    break;
  case Term::Kind::Function: choice.type = types.function(parts[0], parts[1]); break;
  case Term::Kind::Tuple: choice.type = types.tuple(std::move(parts)); break;
  case Term::Kind::Collection:
    choice.type = types.collection(*resolve(*term.arguments[0], within).topology, parts[1]);
    break;
  case Term::Kind::Data: choice.type = resolveData(*term.data, std::move(parts)); break;
  }
  return within.choices[&term] = choice;
}

const Type *Lowering::resolveData(const DataDecl &declaration,
                                  std::vector<const Type *> arguments) {
  Type *type = types.data(declaration, std::move(arguments));
  if (!type->payloads.empty())
    return type;
  ++dataTypeCount;
  checkLimits();
  // Marks the type as begun, for the members that refer back to it.
  type->payloads.push_back(nullptr);

  const DataType &general = typed.typeOf(declaration);
  Scope parameters;
  for (auto [parameter, argument] : llvm::zip_equal(general.parameters, type->parts))
    parameters.choices[parameter] = {argument};
  std::vector<const Type *> members;
  members.reserve(general.members.size());
  for (const Term *member : general.members)
    members.push_back(member ? resolve(*member, parameters).type : nullptr);
  type->payloads = declaration.isRecord ? std::vector{types.tuple(std::move(members))} : members;
  return type;
}

const Type *Lowering::checkedType(const Term &term) {
  const Type *type = resolve(term, *scope).type;
  if (type->leafCount() > maxTypeSize) {
    diagnostics.report(InstanceTypeTooLarge, location, maxTypeSize)
        .note(scope->cause, "in the instance that this use asks for");
    throw PastLimit{};
  }
  return type;
}

void Lowering::requireOrder(const Type *type, std::string_view action) {
  if (!type->containsFunction() || !blame(FunctionHasNoOrder))
    return;
  Diagnostic &error = diagnostics.report(FunctionHasNoOrder, culprit(), action, toString(*type));
  if (culprit() != location)
    error.note(location, "the order is needed here");
}

void Lowering::requireOrderedContent(const Type *collection) {
  if (collection->isSetOrBag())
    requireOrder(collection->content(), "make a " + collection->topology->name + " of");
}

} // namespace mgs::ir
