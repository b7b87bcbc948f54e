#include "frontend/SyntaxPrinter.h"

#include "frontend/Lattice.h"

namespace mgs {
namespace {

std::string nameOf(const PositionOperator &op) {
  using enum PositionOperator::Kind;
  switch (op.kind) {
  case Neighbor: return op.topology->directions[op.index].name;
  case IsEdge: return edgeTestName(op.topology->directions[op.index].name);
  case Neighbors: return "neighbors";
  case Moore: return "moore";
  case Around: return "around";
  case Place: return "_place";
  case Coordinate: return fmt::format("{}.axis{}", op.topology->name, op.index);
  case Coordinates: return LatticeNames::of(op.topology->name).position;
  }
  return {};
}

/// Each overload of `put` writes one kind of node; absent parts write nothing.
class SyntaxPrinter {
public:
  std::string print(const Program &program) {
    for (const Phrase &phrase : program.phrases) {
      if (phrase.location.inMainFile()) {
        put(phrase.form);
        text += '\n';
      }
    }
    return std::move(text);
  }

private:
  void put(std::string_view word) {
    if (!text.empty() && text.back() != '(' && text.back() != '\n')
      text += ' ';
    text += word;
  }
  void put(const char *word) { put(std::string_view(word)); }
  void put(const std::string &word) { put(std::string_view(word)); }

  template <typename... Parts> void list(const Parts &...parts) {
    put("(");
    (put(parts), ...);
    text += ')';
  }
  template <typename T> void labelled(const char *label, const T *part) {
    if (part)
      list(label, part);
  }
  template <typename T> void put(const T *part) {
    if (part)
      put(*part);
  }
  template <typename T> void put(const std::vector<T> &parts) {
    for (const T &part : parts)
      put(part);
  }
  template <typename... Forms> void put(const std::variant<Forms...> &form) {
    std::visit([this](const auto &chosen) { this->put(chosen); }, form);
  }
  template <typename... Forms> void put(const Node<Forms...> &node) { put(node.form); }

  void put(const Literal &literal) { put(printLiteral(literal)); }
  void put(std::int64_t number) { put(std::to_string(number)); }
  void put(const Identifier &name) { put(name.text); }
  void put(const MemberRef &member) { put(member.name); }
  void put(const Binding &binding) { put(binding.name); }

  void put(Scalar scalar) { put(mgs::nameOf(scalar)); }
  void put(const type_expr::Variable &variable) { put(variable.name); }
  void put(const type_expr::BaseTopology &base) { put(base.name); }
  void put(const type_expr::Function &type) { list("->", type.parameter, type.result); }
  void put(const type_expr::Tuple &tuple) { list("*", tuple.items); }
  void put(const type_expr::Collection &type) { list("collection", type.topology, type.content); }
  void put(const type_expr::Named &named) {
    named.arguments.empty() ? put(named.name) : list(named.name, named.arguments);
  }

  void put(const pattern::Wildcard &) { put("_"); }
  void put(const pattern::Tuple &tuple) { list("tuple", tuple.items); }
  void put(const pattern::Sequence &sequence) { list("sequence", sequence.items); }
  void put(const pattern::Cons &cons) { list("::", cons.first, cons.rest); }
  void put(const pattern::Or &choice) { list("|", choice.alternatives); }
  void put(const pattern::Record &record) { list("record", record.fields); }
  void put(const pattern::Record::Field &field) { list(field.field, field.value); }
  void put(const pattern::Annotated &annotated) { list(":", annotated.inner, annotated.type); }
  void put(const pattern::Construct &construct) { list(construct.constructor, construct.argument); }
  void put(const pattern::Bind &bind) {
    bind.inner ? list("as", bind.inner, bind.name) : put(bind.name);
  }

  void put(const expr::Name &name) { put(name.text); }
  void put(const expr::Apply &apply) { list(apply.function, apply.arguments); }
  void put(const expr::Pipe &pipe) { list("|>", pipe.argument, pipe.function); }
  void put(const expr::Function &function) { list("fun", function.parameters, function.body); }
  void put(const expr::Let &let) { list(keywordOf(*let.group), let.group->definitions, let.body); }
  void put(const expr::If &form) { list("if", form.condition, form.whenTrue, form.whenFalse); }
  void put(const expr::Then &then) { list(";", then.first, then.second); }
  void put(const expr::Tuple &tuple) { list("tuple", tuple.items); }
  void put(const expr::Sequence &sequence) { list("sequence", sequence.items); }
  void put(const expr::Construct &construct) { list(construct.constructor, construct.argument); }
  void put(const expr::Record &record) { list("record", record.base, record.fields); }
  void put(const expr::Record::Field &field) { list(field.field, field.value); }
  void put(const expr::Select &select) { list(".", select.record, select.field); }
  void put(const expr::Match &match) { list("match", match.subject, match.cases); }
  void put(const expr::Annotated &annotated) { list(":", annotated.inner, annotated.type); }
  void put(const expr::Position &at) { list("position", nameOf(at.op), at.reach, at.element); }
  void put(const expr::Logical &logical) {
    list(logical.kind == expr::Logical::Kind::And ? "&&" : "||", logical.left, logical.right);
  }
  void put(const expr::Match::Case &choice) {
    choice.guard ? list("case", choice.pattern, "when", choice.guard, choice.body)
                 : list("case", choice.pattern, choice.body);
  }
  void put(const expr::PositionTest &test) {
    list(test.negated ? "lies-not" : "lies", test.to, test.direction->name, test.from);
  }
  void put(const expr::Trans &trans) {
    list("trans", mgs::nameOf(trans.strategy), trans.duration, trans.rules);
  }

  void put(const Rule &rule) {
    rule.rate ? list("rule", rule.items, "=>", rule.replacement, "rate", rule.rate)
              : list("rule", rule.items, "=>", rule.replacement);
  }
  void put(const RuleItem &item) {
    if (item.link.direction)
      put(fmt::format("|{}>", item.link.name.text));
    if (const auto &repetition = item.repetition) {
      const auto sign = fmt::format("{}{}", repetition->longest ? "longest" : "",
                                    repetition->minCount == 0 ? '*' : '+');
      list(sign, item.element, repetition->innerGuard);
      labelled("as", repetition->run);
    } else {
      put(item.element);
    }
    labelled("/", item.guard);
  }

  static const char *keywordOf(const LetGroup &group) {
    return group.isRecursive ? "let-rec" : "let";
  }
  void put(const LetGroup::Definition &definition) { list(definition.pattern, definition.value); }
  void put(const DataDecl::Member &member) { list(member.name, member.type); }
  void put(const DataDecl &data) {
    list(data.isRecord ? "record" : "variant", data.name, data.parameters, data.members);
  }
  void put(const phrase::Let &let) { list(keywordOf(*let.group), let.group->definitions); }
  void put(const phrase::Evaluate &evaluate) { put(evaluate.value); }
  void put(const phrase::Param &param) { list("param", param.name, param.defaultValue); }
  void put(const phrase::Types &types) { list("type", types.declarations); }
  void put(const phrase::Lattice &lattice) { list("lattice", lattice.name, lattice.steps); }
  void put(const phrase::Lattice::Step &step) { list(step.name, step.offset); }
  void put(const phrase::Import &import) { list("import", Literal(import.path)); }
  void put(const phrase::Unparsed &) { list("unparsed"); }

  std::string text;
};

} // namespace

std::string printSyntax(const Program &program) { return SyntaxPrinter().print(program); }

} // namespace mgs
