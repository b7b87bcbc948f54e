#include "frontend/Syntax.h"

#include <algorithm>

namespace mgs {

std::string_view nameOf(Scalar scalar) {
  constexpr std::string_view names[] = {"unit", "bool", "int", "float", "string"};
  return names[static_cast<std::size_t>(scalar)];
}

std::string_view nameOf(Strategy strategy) {
  constexpr std::string_view names[] = {"parallel", "random", "asynchronous", "stochastic",
                                        "gillespie"};
  return names[static_cast<std::size_t>(strategy)];
}

const Expr &withoutAnnotations(const Expr &expression) {
  const Expr *bare = &expression;
  while (const auto *annotated = bare->as<expr::Annotated>())
    bare = annotated->inner;
  return *bare;
}

bool isValue(const Expr &expression) {
  auto absentOrValue = [](const Expr *part) { return !part || isValue(*part); };
  return std::visit(
      Overloaded{
          [](const Literal &) { return true; },
          [](const expr::Name &) { return true; },
          [](const expr::Function &) { return true; },
          [](const expr::Trans &) { return true; },
          [&](const expr::Tuple &tuple) { return std::ranges::all_of(tuple.items, absentOrValue); },
          [&](const expr::Sequence &sequence) {
            return std::ranges::all_of(sequence.items, absentOrValue);
          },
          [&](const expr::Construct &construct) { return absentOrValue(construct.argument); },
          [&](const expr::Record &record) {
            return absentOrValue(record.base) &&
                   std::ranges::all_of(record.fields, absentOrValue, &expr::Record::Field::value);
          },
          [](const auto &) { return false; },
      },
      withoutAnnotations(expression).form);
}

std::vector<const Binding *> elementNames(const Pattern &element) {
  std::vector<const Binding *> names;
  for (const Pattern *layer = &element; layer;) {
    if (const auto *bind = layer->as<pattern::Bind>()) {
      names.push_back(bind->binding);
      layer = bind->inner;
    } else if (const auto *annotated = layer->as<pattern::Annotated>()) {
      layer = annotated->inner;
    } else {
      break;
    }
  }
  return names;
}

} // namespace mgs
