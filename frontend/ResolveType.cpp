// Names in types, and the declarations of variants and records.

#include "frontend/Resolver.h"

#include <llvm/ADT/SCCIterator.h>

#include <algorithm>

#include <map>

namespace mgs {
namespace {

constexpr DiagnosticKind TypeArity{Severity::Error, "type-arity",
                                   "the type `{}` takes {} argument{}, not {}"};
constexpr DiagnosticKind TopologyAsType{Severity::Error, "topology-as-type",
                                        "`{}` is a topology, not a type"};
constexpr DiagnosticKind RepeatedInDeclaration{Severity::Error, "repeated-in-declaration",
                                               "`{}` is declared twice here"};
constexpr DiagnosticKind UnboundTypeVariable{Severity::Error, "unbound-type-variable",
                                             "`{}` is not a parameter of the type `{}`"};
constexpr DiagnosticKind TopologyParameter{
    Severity::Error, "topology-parameter",
    "a type declaration must name its topologies, but `{}` is a variable"};
constexpr DiagnosticKind IrregularRecursion{
    Severity::Error, "irregular-recursion",
    "a recursive use of `{}` must pass the parameters of `{}` unchanged"};

std::vector<TypeExpr *> partsOf(const TypeExpr &type) {
  using Parts = std::vector<TypeExpr *>;
  return std::visit(Overloaded{
                        [](const type_expr::Named &named) { return named.arguments; },
                        [](const type_expr::Tuple &tuple) { return tuple.items; },
                        [](const type_expr::Function &f) { return Parts{f.parameter, f.result}; },
                        [](const type_expr::Collection &c) { return Parts{c.topology, c.content}; },
                        [](const auto &) { return Parts{}; },
                    },
                    type.form);
}

bool passesParameters(const type_expr::Named &use, const DataDecl &owner) {
  auto isParameter = [](const TypeExpr *argument, const Identifier &parameter) {
    const auto *variable = argument->as<type_expr::Variable>();
    return variable && variable->name == parameter.text;
  };
  return std::ranges::mismatch(use.arguments, owner.parameters, isParameter).in1 ==
         use.arguments.end();
}

/// A type of a group, and those of the group that its members name.
struct Mentions {
  const DataDecl *data = nullptr;
  std::vector<Mentions *> named = {};
};

struct MentionsGraph {
  using NodeRef = Mentions *;
  using ChildIteratorType = std::vector<Mentions *>::iterator;
  static NodeRef getEntryNode(NodeRef root) { return root; }
  static ChildIteratorType child_begin(NodeRef node) { return node->named.begin(); }
  static ChildIteratorType child_end(NodeRef node) { return node->named.end(); }
};

/// Maps each type of a group to one of those that it both contains and is contained in.
llvm::DenseMap<const DataDecl *, const DataDecl *> findCycles(const phrase::Types &group) {
  Mentions root;
  std::map<const DataDecl *, Mentions> nodes;
  for (const DataDecl *data : group.declarations)
    root.named.push_back(&(nodes[data] = {data}));
  for (Mentions *node : root.named) {
    std::vector<const TypeExpr *> pending;
    for (const DataDecl::Member &member : node->data->members)
      if (member.type)
        pending.push_back(member.type);
    while (!pending.empty()) {
      const TypeExpr &type = *pending.back();
      pending.pop_back();
      llvm::append_range(pending, partsOf(type));
      if (const auto *use = type.as<type_expr::Named>(); use && nodes.contains(use->data))
        node->named.push_back(&nodes.at(use->data));
    }
  }
  llvm::DenseMap<const DataDecl *, const DataDecl *> cycles;
  for (auto cycle = llvm::scc_iterator<Mentions *, MentionsGraph>::begin(&root); !cycle.isAtEnd();
       ++cycle)
    for (const Mentions *node : *cycle)
      cycles[node->data] = cycle->front()->data;
  return cycles;
}

} // namespace

void Resolver::declare(phrase::Types &group) {
  // Everything is defined before anything is checked, so that an error hides no name.
  for (const DataDecl *data : group.declarations) {
    types.define(data->name.text, data);
    for (unsigned index = 0; index < data->members.size(); ++index) {
      const Identifier &name = data->members[index].name;
      (data->isRecord ? fields : constructors).define(name.text, {name, data, index});
    }
  }

  llvm::StringSet<> typeNames;
  for (const DataDecl *data : group.declarations) {
    checkDistinct(data->name, typeNames);
    llvm::StringSet<> ownNames;
    for (const Identifier &parameter : data->parameters)
      checkDistinct(parameter, ownNames);
    for (const auto &[name, type] : data->members) {
      checkDistinct(name, ownNames);
      if (type)
        resolve(*type);
    }
  }
  const Cycles cycles = findCycles(group);
  for (const DataDecl *data : group.declarations)
    for (const auto &[name, type] : data->members)
      if (type)
        checkMemberType(*type, *data, cycles);
}

void Resolver::checkDistinct(const Identifier &name, llvm::StringSet<> &taken) {
  if (!taken.insert(name.text).second)
    fail(diagnostics.report(RepeatedInDeclaration, name.location, name.text));
}

/// These rules keep the set of types that a program needs finite, which monomorphisation relies on.
void Resolver::checkMemberType(const TypeExpr &type, const DataDecl &owner, const Cycles &cycles) {
  if (const auto *variable = type.as<type_expr::Variable>()) {
    if (std::ranges::count(owner.parameters, variable->name, &Identifier::text) == 0)
      fail(diagnostics.report(UnboundTypeVariable, type.location, variable->name, owner.name.text));
  } else if (const auto *collection = type.as<type_expr::Collection>()) {
    if (const auto *topology = collection->topology->as<type_expr::Variable>())
      fail(diagnostics.report(TopologyParameter, collection->topology->location, topology->name));
  } else if (const auto *use = type.as<type_expr::Named>()) {
    if (cycles.lookup(use->data) == cycles.lookup(&owner) && !passesParameters(*use, owner))
      fail(diagnostics.report(IrregularRecursion, type.location, use->name, owner.name.text));
  }
  for (const TypeExpr *part : partsOf(type))
    checkMemberType(*part, owner, cycles);
}

void Resolver::resolve(TypeExpr &type) {
  const NestingLevel level(depth);
  checkNesting(level, type.location);
  for (TypeExpr *part : partsOf(type))
    resolve(*part);
  if (auto *base = type.as<type_expr::BaseTopology>())
    base->topology = lookUp(topologies, "topology", {base->name, type.location});
  else if (type.is<type_expr::Named>())
    resolveNamedType(type);
}

void Resolver::resolveNamedType(TypeExpr &type) {
  auto &named = *type.as<type_expr::Named>();
  if (!types.find(named.name) && topologies.find(named.name))
    fail(diagnostics.report(TopologyAsType, type.location, named.name)
             .hint(fmt::format("a collection type is written like `[{}]int`", named.name)));

  const TypeName meaning = lookUp(types, "type", {named.name, type.location});
  const auto *data = std::get_if<const DataDecl *>(&meaning);
  const std::size_t arity = data ? (*data)->parameters.size() : 0;
  if (named.arguments.size() != arity)
    fail(diagnostics.report(TypeArity, type.location, named.name, arity, arity == 1 ? "" : "s",
                            named.arguments.size()));
  if (data)
    named.data = *data;
  else
    type.form = std::get<Scalar>(meaning);
}

} // namespace mgs
