#include "frontend/Syntax.h"

#include "frontend/Lexer.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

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

std::string printLiteral(const Literal &literal) {
  return std::visit(Overloaded{
                        [](Unit) { return std::string("()"); },
                        [](const std::string &text) { return quoteString(text); },
                        [](double number) {
                          const std::string text = fmt::format("{}", number);
                          return text.find_first_of(".e") == std::string_view::npos ? text + ".0"
                                                                                    : text;
                        },
                        [](auto other) { return fmt::format("{}", other); },
                    },
                    literal);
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
  if (const auto *bind = element.as<pattern::Bind>()) {
    if (bind->inner)
      names = elementNames(*bind->inner);
    names.push_back(bind->binding);
  } else if (const auto *annotated = element.as<pattern::Annotated>()) {
    names = elementNames(*annotated->inner);
  } else if (const auto *choice = element.as<pattern::Or>()) {
    names = elementNames(*choice->alternatives.front());
    for (const Pattern *other : std::span(choice->alternatives).subspan(1))
      std::erase_if(names, [alsoThere = elementNames(*other)](const Binding *name) {
        return std::ranges::find(alsoThere, name) == alsoThere.end();
      });
  }
  return names;
}

} // namespace mgs
