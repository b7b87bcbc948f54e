// Phrases, `let` and names: which instances are needed, and where each is evaluated.
#include "ir/lower/Lowering.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir {
namespace {

/// The right side of the definition whose whole pattern is this name, or null.
const Expr *definitionOf(const Binding &binding) {
  if (!binding.group)
    return nullptr;
  // Only a `let rec` has several definitions, and each of those binds one name.
  const LetGroup &group = *binding.group;
  const LetGroup::Definition &definition =
      group.definitions[group.isRecursive ? binding.id - group.bindings.front()->id : 0];
  const Pattern *pattern = definition.pattern;
  while (const auto *annotated = pattern->as<pattern::Annotated>())
    pattern = annotated->inner;
  const auto *name = pattern->as<pattern::Bind>();
  return name && !name->inner ? &withoutAnnotations(*definition.value) : nullptr;
}

/// Such a definition costs nothing to repeat, so each use stands for a copy of it. A name for a
/// name for a name does not count, or each use would walk the whole chain.
bool isAlias(const Expr &value) {
  const auto *name = value.as<expr::Name>();
  if (!name) {
    constexpr std::size_t longString = 1000;
    const auto *text = std::get_if<std::string>(value.as<Literal>());
    return value.is<Literal>() && (!text || text->size() < longString);
  }
  const Expr *meaning = definitionOf(*name->binding);
  return !meaning || !meaning->is<expr::Name>();
}

/// Whether nothing happens at the place of the `let`, because its uses do all the work.
bool isDeferred(const LetGroup &group) {
  const Expr *value = group.bindings.empty() ? nullptr : definitionOf(*group.bindings.front());
  return value && (isCode(*value) || isAlias(*value));
}

bool awaitsEvaluation(const Group &group) {
  return !llvm::all_of(group.instances, std::mem_fn(&Instance::hasRun));
}

/// Fills the open choices of `known` from `wanted`, if the others agree.
bool merge(std::vector<Choice> &known, const std::vector<Choice> &wanted) {
  for (auto [a, b] : llvm::zip_equal(known, wanted))
    if (!a.isOpen() && !b.isOpen() && a != b)
      return false;
  for (auto [a, b] : llvm::zip_equal(known, wanted))
    if (a.isOpen())
      a = b;
  return true;
}

} // namespace

void Lowering::lowerProgram(const Program &program) {
  for (const Phrase &phrase : program.phrases) {
    if (const auto *let = std::get_if<phrase::Let>(&phrase.form))
      recall(enter(*let->group, true));
    if (const auto *param = std::get_if<phrase::Param>(&phrase.form)) {
      Global *flag = module.addGlobal(param->name.text, module.constant(param->defaultValue)->type);
      flag->flagDefault = &param->defaultValue;
      flags[param->binding] = flag;
    }
  }
  for (std::size_t index = program.phrases.size(); index-- > 0;) {
    const Phrase &phrase = program.phrases[index];
    const bool isNew = !history || index >= history->phraseCount;
    location = phrase.location;
    const auto *let = std::get_if<phrase::Let>(&phrase.form);
    if (let && !isDeferred(*let->group) && (isNew || awaitsEvaluation(*top.groups[let->group])))
      lowerPhrase([&] {
        evaluateInstances(*top.groups[let->group]);
        return unit();
      });
    if (const auto *evaluate = std::get_if<phrase::Evaluate>(&phrase.form); evaluate && isNew)
      lowerPhrase([&]() -> Value * {
        Value *value = lower(*evaluate->value);
        if (history && phrase.location.inMainFile())
          return add(Opcode::Answer, types.unit, {value});
        return value->type->isUnit() ? value : add(Opcode::Print, types.unit, {value});
      });
  }
  std::ranges::reverse(module.phrases);
}

void Lowering::lowerPhrase(Body body) {
  Function *phrase = module.addFunction("line_" + std::to_string(location.line));
  phrase->resultType = types.unit;
  phrase->location = location;
  phrase->body = region(body);
  module.phrases.push_back(phrase);
  while (!undefined.empty()) {
    std::function<void()> defineOne = std::move(undefined.back());
    undefined.pop_back();
    defineOne();
  }
}

Group &Lowering::enter(const LetGroup &syntax, bool isTopLevel) {
  return *(scope->groups[&syntax] = &groups.emplace_back(Group{syntax, *scope, isTopLevel}));
}

Value *Lowering::lowerLet(const LetGroup &syntax, Body body) {
  if (!isDeferred(syntax) && typed.quantifiedBy(syntax).empty()) {
    bind(*syntax.definitions.front().pattern, lower(*syntax.definitions.front().value));
    return body();
  }
  Group &group = enter(syntax, false);
  std::ptrdiff_t place = std::ssize(block->ops);
  Value *result = body();
  if (isDeferred(syntax))
    return result;
  Block evaluations = region([&] {
    evaluateInstances(group);
    return unit();
  });
  block->ops.insert(block->ops.begin() + place, evaluations.ops.begin(), evaluations.ops.end());
  return result;
}

void Lowering::evaluateInstances(Group &group) {
  const auto &[pattern, value] = group.syntax.definitions.front();
  if (group.instances.empty() && !isValue(*value))
    addInstance(group, std::vector<Choice>(typed.quantifiedBy(group.syntax).size()));
  std::ptrdiff_t start = std::ssize(block->ops);
  for (Instance &instance : group.instances) {
    if (instance.hasRun)
      continue;
    llvm::SaveAndRestore inInstance(scope, &instance.scope);
    bind(*pattern, lower(*value));
    if (history && group.isTopLevel)
      keep(group, instance);
    for (const Binding *binding : group.syntax.bindings) {
      if (Global *global = instance.globals.lookup(binding))
        add(Opcode::Store, types.unit, {valueOf(binding)}, {.global = global});
      if (Op *copy = instance.copies.lookup(binding))
        block->ops.emplace_back(copy)->operands = {valueOf(binding)};
    }
  }
  if (group.instances.size() > 1)
    repeatedLets.push_back({group.syntax.location,
                            group.instances.size(),
                            {{block->ops.begin() + start, block->ops.end()}, unit()}});
}

Instance &Lowering::addInstance(Group &group, std::vector<Choice> choices) {
  ++instanceCount;
  checkLimits();
  Instance &instance = group.instances.emplace_back(Instance{{&group.scope}, std::move(choices)});
  instance.scope.librarySite = group.scope.librarySite;
  instance.scope.cause = group.scope.cause;
  return instance;
}

Instance &Lowering::instanceFor(Group &group, const Expr &use) {
  const std::vector<mgs::Type *> *arguments = typed.instantiationOf(use);
  std::span<mgs::Type *const> variables = typed.quantifiedBy(group.syntax);
  if (group.syntax.isRecursive && !arguments)
    for (Scope *outer = scope; outer; outer = outer->parent)
      if (outer->recursion.first == &group)
        return *outer->recursion.second;

  std::vector<Choice> choices(variables.size());
  if (arguments)
    for (auto [choice, argument] : llvm::zip_equal(choices, *arguments))
      if (argument)
        choice = resolve(*argument, *scope);

  // Library code is copied for each use, so that its errors point there.
  bool isLibrary = group.isTopLevel && group.syntax.location.inPrelude();
  SourceLocation site = isLibrary ? location : SourceLocation{};
  Instance *&instance = group.index[{choices, site}];
  // The names of one pattern share an evaluation wherever their types allow.
  const bool mayShare = group.syntax.bindings.size() > 1;
  if (!instance && !isDeferred(group.syntax) && (mayShare || history))
    for (Instance &earlier : group.instances)
      if (!instance && (mayShare || earlier.hasRun) && merge(earlier.choices, choices))
        instance = &earlier;
  if (!instance) {
    instance = &addInstance(group, choices);
    if (isLibrary)
      instance->scope.librarySite = site;
    if (!variables.empty())
      instance->scope.cause = culprit();
    instance->scope.recursion = {&group, instance};
  }
  for (auto [variable, choice] : llvm::zip_equal(variables, instance->choices))
    instance->scope.choices[variable] = choice;
  return *instance;
}

Function *Lowering::functionFor(Group &group, Instance &instance, const Binding &binding) {
  if (Function *known = instance.functions.lookup(&binding))
    return known;
  const Expr &code = *definitionOf(binding);
  llvm::SaveAndRestore inInstance(scope, &instance.scope);
  Function *function = instance.functions[&binding] = declare(code, binding.name);
  auto defineIt = [this, function, &code, &instance] {
    llvm::SaveAndRestore inBody(scope, &instance.scope);
    define(*function, code);
  };
  // A local function must see the values that its surroundings have now.
  if (group.isTopLevel)
    undefined.emplace_back(defineIt);
  else
    defineIt();
  return function;
}

Value *Lowering::valueOf(const Binding *binding) const {
  for (const Scope *outer = scope; outer; outer = outer->parent)
    if (Value *value = outer->values.lookup(binding))
      return value;
  return nullptr;
}

std::variant<Value *, Callee> Lowering::lowerName(const Expr &use) {
  const Binding &binding = *use.as<expr::Name>()->binding;
  moveTo(use.location);
  if (!binding.is<Variable>())
    return calleeForBuiltin(binding);
  if (Global *flag = flags.lookup(&binding))
    return add(Opcode::Load, flag->type, {}, {.global = flag});

  Group *group = nullptr;
  for (const Scope *outer = scope; binding.group && outer && !group; outer = outer->parent)
    group = outer->groups.lookup(binding.group);
  if (!group)
    return valueOf(&binding);

  Instance &instance = instanceFor(*group, use);
  const Expr *value = definitionOf(binding);
  if (value && isCode(*value))
    return calleeFor(functionFor(*group, instance, binding));
  if (value && isAlias(*value)) {
    llvm::SaveAndRestore inInstance(scope, &instance.scope);
    return value->is<Literal>() ? lower(*value) : lowerName(*value);
  }
  if (!group->isTopLevel) {
    Op *&copy = instance.copies[&binding];
    return copy ? copy : copy = module.newOp(Opcode::Copy, typeOf(use), {}, location);
  }
  Global *&global = instance.globals[&binding];
  if (!global)
    global = module.addGlobal(binding.name, typeOf(use));
  return add(Opcode::Load, global->type, {}, {.global = global});
}

} // namespace mgs::ir
