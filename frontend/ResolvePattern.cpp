// The names that patterns bind, and the constructors and fields that they share with expressions.

#include "frontend/Resolver.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs {
namespace {

constexpr DiagnosticKind BoundTwice{Severity::Error, "bound-twice", "`{}` is bound twice"};
constexpr DiagnosticKind UnevenAlternatives{
    Severity::Error, "uneven-alternatives",
    "`{}` must be bound in every alternative of this pattern"};
constexpr DiagnosticKind ConstructorArity{Severity::Error, "constructor-arity",
                                          "the constructor `{}` takes {} argument"};
constexpr DiagnosticKind ForeignField{Severity::Error, "foreign-field",
                                      "the field `{}` belongs to `{}`, but `{}` belongs to `{}`"};
constexpr DiagnosticKind RepeatedField{Severity::Error, "repeated-field",
                                       "the field `{}` is given twice"};

} // namespace

/// Makes bindings for the names of a pattern, without bringing them into scope.
void Resolver::bind(Pattern &pattern, BoundNames &bound) {
  const NestingLevel level(depth);
  checkNesting(level, pattern.location);
  auto bindAll = [&](const std::vector<Pattern *> &parts) {
    for (Pattern *part : parts)
      bind(*part, bound);
  };
  std::visit(Overloaded{
                 [](pattern::Wildcard &) {},
                 [](Literal &) {},
                 [&](pattern::Bind &name) {
                   if (name.inner)
                     bind(*name.inner, bound);
                   name.binding = bindName(name.name, bound);
                 },
                 [&](pattern::Tuple &tuple) { bindAll(tuple.items); },
                 [&](pattern::Sequence &sequence) { bindAll(sequence.items); },
                 [&](pattern::Cons &cons) { bindAll({cons.first, cons.rest}); },
                 [&](pattern::Or &choice) { bindAlternatives(choice, bound); },
                 [&](pattern::Construct &construct) {
                   if (construct.argument)
                     bind(*construct.argument, bound);
                   resolveConstructor(construct.constructor);
                   checkConstructorArgument(construct.constructor, construct.argument);
                 },
                 [&](pattern::Record &record) {
                   std::vector<MemberRef *> uses;
                   for (auto &[field, value] : record.fields) {
                     bind(*value, bound);
                     uses.push_back(&field);
                   }
                   resolveFields(uses);
                 },
                 [&](pattern::Annotated &annotated) {
                   bind(*annotated.inner, bound);
                   resolve(*annotated.type);
                 },
             },
             pattern.form);
}

const Binding *Resolver::bindName(const Identifier &name, BoundNames &bound) {
  Binding *binding = firstAlternative ? firstAlternative->byName.lookup(name.text) : nullptr;
  if (!binding)
    binding = program.addBinding(name);
  if (const auto [earlier, isNew] = bound.byName.try_emplace(name.text, binding); !isNew)
    fail(diagnostics.report(BoundTwice, name.location, name.text)
             .note(earlier->second->location, "it is first bound here"));
  bound.inOrder.push_back(binding);
  return binding;
}

void Resolver::bindAlternatives(pattern::Or &choice, BoundNames &bound) {
  BoundNames first;
  bind(*choice.alternatives.front(), first);
  const llvm::SaveAndRestore<const BoundNames *> sharing(firstAlternative, &first);
  for (Pattern *alternative : std::span(choice.alternatives).subspan(1)) {
    BoundNames later;
    bind(*alternative, later);
    for (const auto &[these, those] : {std::pair{&first, &later}, {&later, &first}})
      for (const Binding *binding : these->inOrder)
        if (!those->byName.contains(binding->name))
          fail(diagnostics.report(UnevenAlternatives, alternative->location, binding->name));
  }
  for (const Binding *binding : first.inOrder)
    bindName({binding->name, binding->location}, bound);
}

void Resolver::bindAndDefine(Pattern &pattern, BoundNames &bound) {
  const std::size_t known = bound.inOrder.size();
  bind(pattern, bound);
  for (const Binding *binding : std::span(bound.inOrder).subspan(known))
    define(binding);
}

/// Says whether the constructor takes an argument.
bool Resolver::resolveConstructor(MemberRef &constructor) {
  const MemberRef declared = lookUp(constructors, "constructor", constructor.name);
  constructor.data = declared.data;
  constructor.index = declared.index;
  return declared.data->members[declared.index].type;
}

void Resolver::checkConstructorArgument(const MemberRef &constructor, bool hasArgument) {
  const DataDecl::Member &member = constructor.data->members[constructor.index];
  if (hasArgument != (member.type != nullptr))
    fail(diagnostics
             .report(ConstructorArity, constructor.name.location, constructor.name.text,
                     member.type ? "an" : "no")
             .note(member.name.location, "it is declared here"));
}

void Resolver::resolveField(MemberRef &field) {
  const MemberRef declared = lookUp(fields, "field", field.name);
  field.data = declared.data;
  field.index = declared.index;
}

/// Resolves the fields between one pair of braces, which must be distinct and of one type.
void Resolver::resolveFields(std::span<MemberRef *const> uses) {
  llvm::StringSet<> seen;
  const MemberRef &first = *uses.front();
  for (MemberRef *field : uses) {
    resolveField(*field);
    const auto &[name, location] = field->name;
    if (field->data != first.data)
      fail(diagnostics
               .report(ForeignField, location, name, field->data->name.text, first.name.text,
                       first.data->name.text)
               .hint("a field belongs to the latest type that declares it"));
    if (!seen.insert(name).second)
      fail(diagnostics.report(RepeatedField, location, name));
  }
}

} // namespace mgs
