// Testing one pattern, and taking apart a value that fits it.
#include "frontend/SyntaxWalk.h"
#include "ir/lower/Lowering.h"

namespace mgs::ir {
namespace {

using Part = std::pair<const Pattern *, Value *>;

/// The patterns directly inside one whose own test has passed, with the values that they face.
std::vector<Part> partsOf(Builder &b, const Pattern &whole, Value *value) {
  std::vector<Part> parts;
  std::visit(Overloaded{
                 [&](const pattern::Bind &form) {
                   if (form.inner)
                     parts.emplace_back(form.inner, value);
                 },
                 [&](const pattern::Annotated &form) { parts.emplace_back(form.inner, value); },
                 [&](const pattern::Tuple &form) {
                   for (auto [index, item] : llvm::enumerate(form.items))
                     parts.emplace_back(item, b.project(value, index));
                 },
                 [&](const pattern::Construct &form) {
                   if (form.argument)
                     parts.emplace_back(form.argument, b.payload(value, form.constructor.index));
                 },
                 [&](const pattern::Record &form) {
                   Value *fields = b.payload(value, 0);
                   for (const auto &[field, inner] : form.fields)
                     parts.emplace_back(inner, b.project(fields, field.index));
                 },
                 [&](const pattern::Sequence &form) {
                   for (const Pattern *item : form.items)
                     parts.emplace_back(item, b.add(Opcode::At, value->type->content(),
                                                    {value, b.integer(std::ssize(parts))}));
                 },
                 [&](const pattern::Cons &form) {
                   parts.emplace_back(form.first, b.first(value));
                   parts.emplace_back(form.rest, b.rest(value));
                 },
                 [](const auto &) {},
             },
             whole.form);
  return parts;
}

/// The test at the root of a pattern.
Value *rootMatches(Builder &b, const Pattern &whole, Value *value) {
  if (const auto *literal = whole.as<Literal>(); literal && !value->type->isUnit())
    return b.same(value, b.module.constant(*literal));
  if (const auto *form = whole.as<pattern::Construct>())
    return b.same(b.add(Opcode::Tag, b.types.integer, {value}), b.integer(form->constructor.index));
  if (const auto *form = whole.as<pattern::Sequence>())
    return b.same(b.size(value), b.integer(std::ssize(form->items)));
  return whole.is<pattern::Cons>() ? b.negation(b.isEmpty(value)) : b.boolean(true);
}

using Bound = std::vector<std::pair<const Binding *, Value *>>;

void collectBindings(Lowering &l, const Pattern &whole, Value *value, Bound &bound);

/// The names of an or-pattern get their values from the first alternative that matches.
Value *bindAlternatives(Lowering &l, llvm::ArrayRef<Pattern *> alternatives, Value *value,
                        std::vector<const Binding *> &names) {
  auto bindFirst = [&] {
    Bound bound;
    collectBindings(l, *alternatives.front(), value, bound);
    llvm::sort(bound, [](const auto &a, const auto &b) { return a.first->id < b.first->id; });
    names.clear();
    llvm::append_range(names, llvm::make_first_range(bound));
    return l.tuple(Values(llvm::make_second_range(bound)));
  };
  if (alternatives.size() == 1)
    return bindFirst();
  return l.ifElse(l.matches(*alternatives.front(), value), bindFirst,
                  [&] { return bindAlternatives(l, alternatives.drop_front(), value, names); });
}

void collectBindings(Lowering &l, const Pattern &whole, Value *value, Bound &bound) {
  if (const auto *form = whole.as<pattern::Bind>())
    bound.emplace_back(form->binding, value);
  l.checkLimits();
  if (const auto *form = whole.as<pattern::Or>();
      form && !namesBoundBy(*form->alternatives.front()).empty()) {
    std::vector<const Binding *> names;
    Value *values = bindAlternatives(l, form->alternatives, value, names);
    for (auto [index, name] : llvm::enumerate(names))
      bound.emplace_back(name, l.project(values, index));
  }
  for (auto [inner, part] : partsOf(l, whole, value))
    collectBindings(l, *inner, part, bound);
}

} // namespace

void Lowering::bind(const Pattern &pattern, Value *value) {
  Bound bound;
  collectBindings(*this, pattern, value, bound);
  for (auto [binding, part] : bound)
    scope->values[binding] = part;
}

Value *Lowering::matches(const Pattern &pattern, Value *value) {
  checkLimits();
  if (const auto *form = pattern.as<pattern::Or>()) {
    Value *any = boolean(false);
    for (const Pattern *alternative : form->alternatives)
      any =
          ifElse(any, [&] { return boolean(true); }, [&] { return matches(*alternative, value); });
    return any;
  }
  return andAlso(rootMatches(*this, pattern, value), [&] {
    Value *all = boolean(true);
    for (const Part &part : partsOf(*this, pattern, value))
      all = andAlso(all, [&] { return matches(*part.first, part.second); });
    return all;
  });
}

} // namespace mgs::ir
