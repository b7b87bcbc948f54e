#include "frontend/Sections.h"

#include "frontend/SyntaxWalk.h"

namespace mgs {

Sections::Sections(const Program &program) {
  for (const Phrase &phrase : program.phrases) {
    if (!phrase.location.inUserFile())
      continue;
    const auto *let = std::get_if<phrase::Let>(&phrase.form);
    const bool isNamed = let && !let->group->bindings.empty();
    const Section &section =
        sections.emplace_back(Section{isNamed ? let->group->bindings.front()->name
                                              : "line_" + std::to_string(phrase.location.line),
                                      phrase.location});
    mark(phrase.location, section);
    if (let)
      visit(*let->group, section);
    if (const auto *evaluate = std::get_if<phrase::Evaluate>(&phrase.form))
      visit(*evaluate->value, section);
  }
}

const Sections::Section *Sections::at(SourceLocation place) const {
  auto next = starts.upper_bound({place.file, place.line, place.column});
  if (next == starts.begin())
    return nullptr;
  const Section *section = std::prev(next)->second;
  return section->location.file == place.file ? section : nullptr;
}

void Sections::mark(SourceLocation place, const Section &section) {
  starts[{place.file, place.line, place.column}] = &section;
}

void Sections::visit(const Expr &expression, const Section &section) {
  mark(expression.location, section);
  if (const auto *let = expression.as<expr::Let>()) {
    visit(*let->group, section);
    visit(*let->body, section);
    return;
  }
  for (const Expr *child : childrenOf(expression))
    visit(*child, section);
}

void Sections::visit(const LetGroup &group, const Section &outer) {
  for (const auto &[pattern, value] : group.definitions) {
    const Expr &code = withoutAnnotations(*value);
    const std::vector<const Binding *> names = elementNames(*pattern);
    const bool isSection = !names.empty() && isCode(code);
    visit(*value,
          isSection ? sections.emplace_back(Section{names[0]->name, names[0]->location}) : outer);
  }
}

} // namespace mgs
