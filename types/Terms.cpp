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

std::size_t ValueSizeCheck::sizeOf(Type *type, std::size_t depth) {
  type = resolved(type);
  if (const std::size_t known = sizes.lookup(type))
    return known;
  if (depth > maxTypeSize)
    throw TypeTooLarge{};
  // A function holds neither its parameter nor its result, so `id id ... id` stays small.
  std::size_t parts = 0;
  for (Type *argument : type->arguments) {
    const std::size_t size = sizeOf(argument, depth + 1);
    parts = type->is(Type::Kind::Function) ? std::max(parts, size) : parts + size;
  }
  if (parts >= maxTypeSize)
    throw TypeTooLarge{};
  return sizes[type] = parts + 1;
}

} // namespace mgs
