// The types that are declared rather than inferred: annotations, data types and built-in functions.

#include "types/Inference.h"

namespace mgs {
namespace {

constexpr DiagnosticKind MixedSorts{Severity::Error, "mixed-sorts",
                                    "`{}` stands for both a type and a topology in this phrase"};

} // namespace

void Inference::declareBuiltin(const Binding &binding) {
  current.namedVariables = {{"'num", fresh(Type::Sort::Number)},
                            {"'plane", fresh(Type::Sort::Plane)}};
  const auto *primitive = binding.as<Primitive>();
  Type *type = primitive ? convert(*program.declarationOf(*primitive).signature)
                         : typeOf(*binding.as<LatticeFunction>());
  tables.bindingTypes[binding.id] = type;
  tables.builtinVariables[binding.id] = variablesIn(type);
}

Type *Inference::typeOf(const LatticeFunction &function) {
  const Topology &lattice = *function.topology;
  Type *cell = fresh();
  Type *box = terms.collection(terms.topology(lattice, {}), cell);
  auto withIntPerAxis = [&](Type *result) {
    for (unsigned axis = 0; axis < lattice.rank; ++axis)
      result = terms.function(terms.scalar(Scalar::Int), result);
    return result;
  };

  using enum LatticeFunction::Kind;
  switch (function.kind) {
  case Make: return withIntPerAxis(terms.function(withIntPerAxis(cell), box));
  case Wrap: return terms.function(box, box);
  case Cell: return terms.function(box, withIntPerAxis(cell));
  case CellOr: return terms.function(cell, terms.function(box, withIntPerAxis(cell)));
  case Size: return terms.function(box, coordinates(lattice));
  case FromRows: break;
  }
  Type *rows = cell;
  for (unsigned axis = 0; axis < lattice.rank; ++axis)
    rows = terms.sequence(rows, {});
  return terms.function(rows, box);
}

Type *Inference::coordinates(const Topology &lattice) {
  Type *integer = terms.scalar(Scalar::Int);
  return lattice.rank == 1 ? integer : terms.tuple(std::vector(lattice.rank, integer));
}

void Inference::declareData(const DataDecl &data) {
  DataType &declared = tables.dataTypes[data.id];
  for (const auto &[name, location] : data.parameters)
    declared.parameters.push_back(namedVariable(name, Type::Sort::Type, location));
  for (const DataDecl::Member &member : data.members)
    declared.members.push_back(member.type ? convert(*member.type) : nullptr);
  current.namedVariables.clear();
}

Inference::DataInstance Inference::instantiate(const DataDecl &data, SourceLocation use) {
  const DataType &declared = tables.typeOf(data);
  if (declared.members.empty()) { // Its declaration had an error.
    current.usesUntypedName = true;
    throw Abandon{};
  }
  Instantiation instantiation(terms, declared.parameters, level, use);
  std::vector<Type *> arguments;
  arguments.reserve(declared.parameters.size());
  for (Type *parameter : declared.parameters)
    arguments.push_back(instantiation.copy(parameter));
  return {terms.data(data, std::move(arguments)), declared, std::move(instantiation)};
}

Type *Inference::convert(const TypeExpr &type) {
  auto convertAll = [&](const std::vector<TypeExpr *> &parts) {
    std::vector<Type *> converted;
    converted.reserve(parts.size());
    for (const TypeExpr *part : parts)
      converted.push_back(convert(*part));
    return converted;
  };
  auto convertTopology = [&](const TypeExpr &topology) {
    const auto *variable = topology.as<type_expr::Variable>();
    return variable ? namedVariable(variable->name, Type::Sort::Topology, topology.location)
                    : convert(topology);
  };
  return std::visit(
      Overloaded{
          [&](Scalar scalar) { return terms.scalar(scalar); },
          [&](const type_expr::Variable &variable) {
            return namedVariable(variable.name, Type::Sort::Type, type.location);
          },
          [&](const type_expr::Named &named) {
            return terms.data(*named.data, convertAll(named.arguments));
          },
          [&](const type_expr::BaseTopology &base) {
            return terms.topology(*base.topology, type.location);
          },
          [&](const type_expr::Function &function) {
            Type *parameter = convert(*function.parameter);
            return terms.function(parameter, convert(*function.result));
          },
          [&](const type_expr::Tuple &tuple) { return terms.tuple(convertAll(tuple.items)); },
          [&](const type_expr::Collection &collection) {
            Type *topology = convertTopology(*collection.topology);
            return terms.collection(topology, convert(*collection.content));
          },
      },
      type.form);
}

/// One unknown for the whole phrase, so no inner `let` may generalise it.
Type *Inference::namedVariable(const std::string &name, Type::Sort sort, SourceLocation location) {
  Type *&variable = current.namedVariables[name];
  if (!variable)
    variable = terms.variable(sort, phraseLevel);
  const bool isTopology =
      variable->sort == Type::Sort::Topology || variable->sort == Type::Sort::Plane;
  if (isTopology != (sort == Type::Sort::Topology))
    fail(diagnostics.report(MixedSorts, location, name));
  return variable;
}

} // namespace mgs
