#include "types/Terms.h"

#include <llvm/ADT/SmallPtrSet.h>
#include <llvm/ADT/SmallVector.h>

#include <utility>

namespace mgs {

Type *resolved(Type *term) {
  Type *end = term;
  while (end->solution)
    end = end->solution;
  while (term != end)
    term = std::exchange(term->solution, end);
  return end;
}

std::vector<Type *> variablesIn(Type *term) {
  std::vector<Type *> variables;
  llvm::SmallPtrSet<const Type *, 16> seen;
  llvm::SmallVector<Type *> pending{term};
  while (!pending.empty()) {
    Type *part = resolved(pending.pop_back_val());
    if (!seen.insert(part).second)
      continue;
    if (seen.size() > maxTypeSize)
      throw TypeTooLarge{};
    if (part->is(Type::Kind::Variable))
      variables.push_back(part);
    pending.append(part->arguments.rbegin(), part->arguments.rend());
  }
  return variables;
}

Type *TermFactory::add(Type term) {
  charge(term.arguments.size());
  return &store.emplace_back(std::move(term));
}

void TermFactory::charge(std::size_t pointers) {
  spent += 1 + pointers / (sizeof(Type) / sizeof(void *));
  if (isExhausted())
    throw TooManyTerms{};
}

Type *TermFactory::variable(Type::Sort sort, std::uint32_t level) {
  return add({.kind = Type::Kind::Variable, .sort = sort, .level = level});
}

Type *TermFactory::scalar(Scalar scalar) {
  Type *&shared = scalars[static_cast<unsigned>(scalar)];
  if (!shared)
    shared = add({.kind = Type::Kind::Scalar, .scalar = scalar});
  return shared;
}

Type *TermFactory::function(Type *parameter, Type *result) {
  return add({.kind = Type::Kind::Function, .arguments = {parameter, result}});
}

Type *TermFactory::tuple(std::vector<Type *> items) {
  return add({.kind = Type::Kind::Tuple, .arguments = std::move(items)});
}

Type *TermFactory::collection(Type *topology, Type *content) {
  return add({.kind = Type::Kind::Collection, .arguments = {topology, content}});
}

Type *TermFactory::data(const DataDecl &declaration, std::vector<Type *> arguments) {
  return add({.kind = Type::Kind::Data, .arguments = std::move(arguments), .data = &declaration});
}

Type *TermFactory::topology(const Topology &base, SourceLocation origin) {
  return add({.kind = Type::Kind::BaseTopology,
              .sort = Type::Sort::Topology,
              .topology = &base,
              .origin = origin});
}

Type *TermFactory::sequence(Type *content, SourceLocation origin) {
  return collection(topology(Topology::seq(), origin), content);
}

} // namespace mgs
