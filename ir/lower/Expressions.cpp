#include "ir/lower/Lowering.h"

#include <llvm/Support/SaveAndRestore.h>

namespace mgs::ir {
namespace {

/// `fun x -> fun y -> trans [...]` is one function of three parameters.
struct Signature {
  std::vector<const Pattern *> patterns;
  const Expr *body;

  explicit Signature(const Expr &code) : body(&code) {
    while (const auto *function = body->as<expr::Function>()) {
      llvm::append_range(patterns, function->parameters);
      body = &withoutAnnotations(*function->body);
    }
  }

  std::size_t arity() const { return patterns.size() + (body->is<expr::Trans>() ? 1 : 0); }
};

/// The most values of a sequence that wait in registers before they are stored.
constexpr std::size_t maxPending = 32;

bool isOperator(const Expr &expression, Primitive wanted) {
  const auto *application = expression.as<expr::Apply>();
  const auto *name = application ? application->function->as<expr::Name>() : nullptr;
  const auto *primitive = name ? name->binding->as<Primitive>() : nullptr;
  return primitive && *primitive == wanted && application->arguments.size() == 2;
}

/// The operands of a chain such as `a :: b :: c`.
std::vector<Expr *> operandsOfChain(const Expr &chain, Primitive primitive) {
  std::vector<Expr *> operands;
  for (const Expr *link = &chain; isOperator(*link, primitive); link = operands.back()) {
    if (!operands.empty())
      operands.pop_back();
    llvm::append_range(operands, link->as<expr::Apply>()->arguments);
  }
  return operands;
}

bool isConstant(const Expr *expression) {
  return std::visit(
      Overloaded{
          [](const Literal &) { return true; },
          [](const expr::Tuple &form) { return llvm::all_of(form.items, isConstant); },
          [](const expr::Sequence &form) { return llvm::all_of(form.items, isConstant); },
          [](const expr::Construct &form) { return !form.argument || isConstant(form.argument); },
          [](const auto &) { return false; },
      },
      expression->form);
}

/// Gives a function its parameters and result, from its curried type.
void giveSignature(Module &module, Function &function, const Type *type, std::size_t arity) {
  for (; function.parameters.size() < arity; type = type->parts[1])
    function.parameters.push_back(module.newParameter(type->parts[0]));
  function.resultType = type;
}

/// Lowers one expression, with a case for each of its forms.
class Forms {
public:
  Forms(Lowering &lowering, const Expr &expression) : l(lowering), expression(expression) {}

  Value *operator()(const Literal &literal) { return l.module.constant(literal); }
  Value *operator()(const expr::Name &) { return apply(expression, {}); }
  Value *operator()(const expr::Function &) { return apply(expression, {}); }
  Value *operator()(const expr::Trans &) { return apply(expression, {}); }
  Value *operator()(const expr::Annotated &form) { return l.lower(*form.inner); }
  Value *operator()(const expr::Position &form) { return l.lowerPosition(form); }
  Value *operator()(const expr::PositionTest &form) { return l.lowerPositionTest(form); }

  Value *operator()(const expr::Apply &form) {
    // The operands of a long chain go into a literal, so that they need not all wait for the last.
    if (const auto parts = operandsOfChain(expression, Primitive::JoinStrings);
        parts.size() > maxPending)
      return l.add(Opcode::Concat, type(),
                   {l.module.constant(std::string()), sequenceOf(parts, l.types.seq(type()))});
    std::vector<Expr *> heads = operandsOfChain(expression, Primitive::Cons);
    if (heads.size() <= maxPending || type()->topology->hasFixedShape())
      return apply(*form.function, form.arguments);
    const Expr *tail = heads.back();
    heads.pop_back();
    l.requireOrderedContent(type());
    Value *front = sequenceOf(heads, l.types.seq(type()->content()));
    if (!type()->isSeq())
      front = l.add(Opcode::Convert, type(), {front});
    return l.add(Opcode::Append, type(), {front, l.lower(*tail)});
  }

  Value *operator()(const expr::Pipe &form) {
    Value *argument = l.lower(*form.argument);
    return l.apply(l.lower(*form.function), argument);
  }

  Value *operator()(const expr::Let &form) {
    return l.lowerLet(*form.group, [&] { return l.lower(*form.body); });
  }

  Value *operator()(const expr::If &form) {
    return l.ifElse(
        l.lower(*form.condition), [&] { return l.lower(*form.whenTrue); },
        [&] { return form.whenFalse ? l.lower(*form.whenFalse) : l.unit(); });
  }

  Value *operator()(const expr::Logical &form) {
    Value *left = l.lower(*form.left);
    auto right = [&] { return l.lower(*form.right); };
    if (form.kind == expr::Logical::Kind::And)
      return l.andAlso(left, right);
    return l.orElse(left, right);
  }

  Value *operator()(const expr::Then &form) {
    l.lower(*form.first);
    return l.lower(*form.second);
  }

  Value *operator()(const expr::Tuple &form) {
    return l.add(Opcode::Tuple, type(), lowerAll(form.items));
  }

  Value *operator()(const expr::Sequence &form) { return sequenceOf(form.items, type()); }

  Value *operator()(const expr::Construct &form) {
    Values payload;
    if (form.argument)
      payload.push_back(l.lower(*form.argument));
    return l.add(Opcode::Construct, type(), payload, {.index = form.constructor.index});
  }

  Value *operator()(const expr::Record &form) {
    if (form.base && type()->payloads.front()->isBoxed())
      return l.add(Opcode::Construct, type(), {updateInBox(form)});
    Values fields(type()->payloads.front()->parts.size());
    // The kept fields are taken first, so that the others may be the base's last use.
    if (form.base) {
      Value *base = l.payload(l.lower(*form.base), 0);
      for (auto [index, field] : llvm::enumerate(fields))
        field = l.project(base, index);
    }
    for (const auto &[field, value] : form.fields)
      fields[field.index] = l.lower(*value);
    return l.add(Opcode::Construct, type(), {l.tuple(fields)});
  }

  Value *operator()(const expr::Select &form) {
    return l.project(l.payload(l.lower(*form.record), 0), form.field.index);
  }

  Value *operator()(const expr::Match &form) {
    Value *subject = l.lower(*form.subject);
    std::vector<MatchCase> cases;
    cases.reserve(form.cases.size());
    for (const expr::Match::Case &one : form.cases)
      cases.push_back({one.pattern, one.guard, [this, &one] { return l.lower(*one.body); }});
    return l.lowerMatch(subject, cases, type());
  }

private:
  const Type *type() { return l.typeOf(expression); }

  Values lowerAll(llvm::ArrayRef<Expr *> items) {
    Values values;
    for (const Expr *item : items)
      values.push_back(l.lower(*item));
    return values;
  }

  /// The old fields leave first, so that a new one may be made from the old in place.
  Value *updateInBox(const expr::Record &form) {
    Value *box = l.payload(l.lower(*form.base), 0);
    for (const auto &[field, value] : form.fields)
      if (box->type->parts[field.index]->holdsReferences())
        box = l.add(Opcode::Vacate, box->type, {box}, {.index = field.index});
    for (const auto &[field, value] : form.fields)
      box = l.add(Opcode::Put, box->type, {box, l.lower(*value)}, {.index = field.index});
    return box;
  }

  /// Constants become one static array. Other items are stored a few at a time, as they come.
  Value *sequenceOf(llvm::ArrayRef<Expr *> items, const Type *sequence) {
    std::size_t piece = llvm::all_of(items, isConstant) ? items.size() : maxPending;
    Value *whole = nullptr;
    do {
      Value *part = l.add(Opcode::Elements, sequence, lowerAll(items.take_front(piece)));
      whole = whole ? l.add(Opcode::Append, sequence, {whole, part}) : part;
      items = items.drop_front(std::min(piece, items.size()));
    } while (!items.empty());
    return whole;
  }

  std::variant<Value *, Callee> lowerHead(const Expr &head) {
    if (head.is<expr::Name>())
      return l.lowerName(head);
    if (!isCode(head))
      return l.lower(head);
    Function *function = l.declare(head, head.is<expr::Trans>() ? "trans" : "fun");
    l.define(*function, head);
    return l.calleeFor(function);
  }

  Value *apply(const Expr &head, llvm::ArrayRef<Expr *> arguments) {
    std::variant<Value *, Callee> lowered = lowerHead(withoutAnnotations(head));
    Value *result = nullptr;
    if (const auto *callee = std::get_if<Callee>(&lowered)) {
      result = call(*callee, l.typeOf(head), lowerAll(arguments.take_front(callee->arity)));
      arguments = arguments.drop_front(std::min(callee->arity, arguments.size()));
    } else {
      result = std::get<Value *>(lowered);
    }
    for (const Expr *argument : arguments)
      result = l.apply(result, l.lower(*argument));
    return result;
  }

  Value *call(const Callee &callee, const Type *calleeType, const Values &arguments) {
    const Type *result = calleeType;
    for (std::size_t given = 0; given < arguments.size(); ++given)
      result = result->parts[1];
    if (arguments.size() == callee.arity)
      return callee.call(arguments, result);

    Function *function = callee.function;
    if (!function) {
      function = l.module.addFunction("primitive");
      function->location = l.location;
      giveSignature(l.module, *function, calleeType, callee.arity);
      function->body =
          l.region([&] { return callee.call(function->parameters, function->resultType); });
    }
    return l.add(Opcode::Closure, result, arguments, {.callee = function});
  }

  Lowering &l;
  const Expr &expression;
};

} // namespace

Value *Lowering::lower(const Expr &expression) {
  llvm::SaveAndRestore outer(location);
  moveTo(expression.location);
  checkLimits();
  return std::visit(Forms(*this, expression), expression.form);
}

Function *Lowering::declare(const Expr &code, const std::string &name) {
  Function *function = module.addFunction(name);
  giveSignature(module, *function, typeOf(code), Signature(code).arity());
  return function;
}

void Lowering::define(Function &function, const Expr &code) {
  llvm::SaveAndRestore outer(location);
  moveTo(code.location);
  function.location = location;
  Signature signature(code);
  function.body = region([&] {
    for (auto [pattern, parameter] : llvm::zip(signature.patterns, function.parameters))
      bind(*pattern, parameter);
    if (signature.body->is<expr::Trans>())
      return lowerTrans(*signature.body, function.parameters.back());
    return lower(*signature.body);
  });
}

Callee Lowering::calleeFor(Function *function) {
  return {function->parameters.size(),
          [this, function](const Values &arguments, const Type *result) {
            return add(Opcode::Call, result, arguments, {.callee = function});
          },
          function};
}

} // namespace mgs::ir
