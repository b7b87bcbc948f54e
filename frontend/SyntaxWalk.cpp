#include "frontend/SyntaxWalk.h"

#include <llvm/ADT/ArrayRef.h>

namespace mgs {
namespace {

using Exprs = std::vector<const Expr *>;

Exprs partsOf(const expr::Trans &trans) {
  Exprs parts{trans.duration};
  for (const Rule &rule : trans.rules) {
    for (const RuleItem &item : rule.items)
      parts.insert(parts.end(),
                   {item.repetition ? item.repetition->innerGuard : nullptr, item.guard});
    parts.insert(parts.end(), {rule.replacement, rule.rate});
  }
  return parts;
}

void gatherNames(const Pattern &whole, std::vector<const pattern::Bind *> &names) {
  auto gather = [&](llvm::ArrayRef<Pattern *> parts) {
    for (const Pattern *part : parts)
      if (part)
        gatherNames(*part, names);
  };
  std::visit(Overloaded{
                 [](const pattern::Wildcard &) {},
                 [](const Literal &) {},
                 [&](const pattern::Bind &bind) {
                   gather(bind.inner);
                   names.push_back(&bind);
                 },
                 [&](const pattern::Tuple &tuple) { gather(tuple.items); },
                 [&](const pattern::Construct &construct) { gather(construct.argument); },
                 [&](const pattern::Record &record) {
                   for (const auto &field : record.fields)
                     gather(field.value);
                 },
                 [&](const pattern::Sequence &sequence) { gather(sequence.items); },
                 [&](const pattern::Cons &cons) { gather({cons.first, cons.rest}); },
                 [&](const pattern::Or &choice) { gather(choice.alternatives.front()); },
                 [&](const pattern::Annotated &annotated) { gather(annotated.inner); },
             },
             whole.form);
}

} // namespace

std::vector<const Expr *> childrenOf(const Expr &expression) {
  Exprs children;
  auto add = [&](llvm::ArrayRef<const Expr *> parts) { llvm::append_range(children, parts); };
  std::visit(Overloaded{
                 [](const Literal &) {},
                 [](const expr::Name &) {},
                 [&](const expr::Position &position) { add({position.reach}); },
                 [](const expr::PositionTest &) {},
                 [&](const expr::Apply &apply) {
                   add({apply.function});
                   add(apply.arguments);
                 },
                 [&](const expr::Pipe &pipe) { add({pipe.argument, pipe.function}); },
                 [&](const expr::Function &function) { add({function.body}); },
                 [&](const expr::Let &let) {
                   for (const auto &definition : let.group->definitions)
                     add({definition.value});
                   add({let.body});
                 },
                 [&](const expr::If &branch) {
                   add({branch.condition, branch.whenTrue, branch.whenFalse});
                 },
                 [&](const expr::Logical &logical) { add({logical.left, logical.right}); },
                 [&](const expr::Then &then) { add({then.first, then.second}); },
                 [&](const expr::Tuple &tuple) { add(tuple.items); },
                 [&](const expr::Sequence &sequence) { add(sequence.items); },
                 [&](const expr::Construct &construct) { add({construct.argument}); },
                 [&](const expr::Record &record) {
                   add({record.base});
                   for (const auto &field : record.fields)
                     add({field.value});
                 },
                 [&](const expr::Select &select) { add({select.record}); },
                 [&](const expr::Match &match) {
                   add({match.subject});
                   for (const auto &one : match.cases)
                     add({one.guard, one.body});
                 },
                 [&](const expr::Annotated &annotated) { add({annotated.inner}); },
                 [&](const expr::Trans &trans) { add(partsOf(trans)); },
             },
             expression.form);
  std::erase(children, nullptr);
  return children;
}

std::vector<const pattern::Bind *> namesBoundBy(const Pattern &pattern) {
  std::vector<const pattern::Bind *> names;
  gatherNames(pattern, names);
  return names;
}

} // namespace mgs
