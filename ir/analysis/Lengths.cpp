// An int, or the length of a collection, is described by the linear forms that it may equal: a
// constant plus multiples of unknowns, such as the length of a run. A branch unites the forms of
// its arms, and a call is followed into its callee. Whatever is not understood is a new unknown,
// which still cancels against itself.
#include "ir/analysis/Lengths.h"

#include "ir/Walk.h"

#include <set>

namespace mgs::ir {
namespace {

struct Frame;

/// A value within one call of its function. The frame is null in the function under study.
struct Term {
  const Value *value;
  const Frame *frame;
  auto operator<=>(const Term &) const = default;
};

struct Frame {
  const Function *function;
  std::vector<Term> arguments;
  unsigned depth;
};

struct Form {
  std::int64_t constant = 0;
  std::map<Term, std::int64_t> multiples = {};
  auto operator<=>(const Form &) const = default;
};

using Forms = std::set<Form>;

constexpr std::size_t maxForms = 32;
constexpr unsigned maxCallDepth = 12;
constexpr std::size_t maxSteps = 20'000;
/// Keeps every sum and product far from overflow.
constexpr std::int64_t maxMagnitude = 1 << 30;

/// Every `a + factor * b`.
Forms combine(const Forms &as, std::int64_t factor, const Forms &bs) {
  Forms sums;
  for (const Form &a : as)
    for (const Form &b : bs) {
      Form sum = a;
      sum.constant += factor * b.constant;
      for (auto [unknown, multiple] : b.multiples)
        if ((sum.multiples[unknown] += factor * multiple) == 0)
          sum.multiples.erase(unknown);
      sums.insert(std::move(sum));
    }
  return sums;
}

Forms exactly(std::int64_t number) { return {Form{number}}; }

Forms unknown(Term term) { return {Form{0, {{term, 1}}}}; }

std::optional<std::int64_t> asNumber(const Forms &forms) {
  if (forms.size() == 1 && forms.begin()->multiples.empty())
    return forms.begin()->constant;
  return std::nullopt;
}

bool isModest(const Form &form) {
  auto fits = [](std::int64_t number) { return -maxMagnitude < number && number < maxMagnitude; };
  return fits(form.constant) && llvm::all_of(llvm::make_second_range(form.multiples), fits);
}

/// A bag is not laid out, so its size may be anything up to `max_int`.
bool isLaidOut(Term term) {
  const Type &type = *term.value->type;
  return type.is(Type::Kind::Collection) && !type.isCollection(Topology::Kind::Bag);
}

bool isOfLengths(const Form &form) {
  return llvm::all_of(form.multiples, [](const auto &multiple) {
    return isLaidOut(multiple.first) && std::abs(multiple.second) == 1;
  });
}

/// Whether an int of this form can wrap only to a negative one, which no length is.
bool isExactUnlessNegative(const Form &form) {
  int ints = 0;
  bool isRestNatural = form.constant >= 0;
  for (auto [unknown, multiple] : form.multiples)
    if (isLaidOut(unknown))
      isRestNatural &= multiple > 0;
    else
      ints += std::abs(multiple) == 1 ? 1 : 2;
  return ints == 0 || (ints == 1 && isRestNatural);
}

using StoredValues = llvm::DenseMap<const Global *, const Value *>;

class Measurer {
public:
  explicit Measurer(const StoredValues &stored) : stored(stored) {}

  Forms measure(Term term) {
    term = resolve(term);
    if (auto found = known.find(term); found != known.end())
      return found->second;
    std::optional<Forms> forms;
    if (const auto *number = term.value->constant<std::int64_t>())
      forms = exactly(*number);
    else if (const Op *op = term.value->asOp(); op && ++steps < maxSteps)
      forms = measure(*op, term.frame);
    if (!forms || forms->size() > maxForms || !llvm::all_of(*forms, isModest))
      forms = unknown(term);
    return known[term] = *forms;
  }

private:
  /// Follows a value to where it is made: through arguments, globals, tuples and calls.
  Term resolve(Term term) {
    auto [value, frame] = term;
    if (frame)
      for (auto [parameter, argument] : llvm::zip(frame->function->parameters, frame->arguments))
        if (parameter == value)
          return resolve(argument);
    const Op *op = value->asOp();
    if (!op || ++steps > maxSteps)
      return term;
    if (op->is(Opcode::Copy))
      return resolve({op->operands[0], frame});
    if (op->is(Opcode::Load) && stored.contains(op->global))
      return resolve({stored.lookup(op->global), nullptr});
    if (op->is(Opcode::Project))
      if (Term whole = resolve({op->operands[0], frame}); whole.value->definedBy(Opcode::Tuple))
        return resolve({whole.value->asOp()->operands[op->index], whole.frame});
    if (const Frame *callee = enter(term))
      return resolve({callee->function->body.result, callee});
    return term;
  }

  /// The function that a closure or call stands for, with the arguments that it has so far.
  std::optional<Frame> application(Term term) {
    const Op *op = term.value->asOp();
    std::optional<Frame> partial;
    if (op && op->callee)
      partial = {op->callee, {}, 0};
    if (op && op->is(Opcode::Apply))
      partial = application(resolve({op->operands[0], term.frame}));
    if (partial)
      for (const Value *operand : llvm::drop_begin(op->operands, op->callee ? 0 : 1))
        partial->arguments.push_back({operand, term.frame});
    return partial;
  }

  const Frame *enter(Term call) {
    if (auto found = frames.find(call); found != frames.end())
      return &found->second;
    std::optional<Frame> frame = application(call);
    if (!frame || frame->arguments.size() != frame->function->parameters.size())
      return nullptr;
    frame->depth = call.frame ? call.frame->depth + 1 : 0;
    return frame->depth < maxCallDepth ? &frames.emplace(call, *frame).first->second : nullptr;
  }

  std::optional<Forms> measure(const Op &op, const Frame *frame) {
    // A part that always fails proves nothing of the whole: the other parts may be written first.
    auto operand = [&](std::size_t index) {
      const Term term{op.operands[index], frame};
      Forms forms = measure(term);
      return forms.empty() ? unknown(term) : forms;
    };
    bool keepsCount = !op.type->isCollection(Topology::Kind::Set);
    switch (op.opcode) {
      using enum Opcode;
    case Fail: return Forms{};
    case Size: return operand(0);
    case Add: return combine(operand(0), 1, operand(1));
    case Subtract:
    case Drop: return combine(operand(0), -1, operand(1));
    case Multiply:
      for (std::size_t side : {0, 1})
        if (std::optional<std::int64_t> factor = asNumber(operand(side)))
          return combine(exactly(0), *factor, operand(1 - side));
      break;
    case Elements: return exactly(std::ssize(op.operands));
    case Cons: return keepsCount ? std::optional(combine(exactly(1), 1, operand(1))) : std::nullopt;
    case Append:
      return keepsCount ? std::optional(combine(operand(0), 1, operand(1))) : std::nullopt;
    case Convert: return keepsCount ? std::optional(operand(0)) : std::nullopt;
    case Generate:
      if (Forms counts = operand(0);
          op.type->isSeq() && llvm::all_of(counts, isExactUnlessNegative))
        return counts;
      break;
    case If:
    case Switch: return measureBranches(op, frame);
    case Trans: return keepsCount ? measureTrans(op, frame) : std::nullopt;
    default: break;
    }
    return std::nullopt;
  }

  Forms measureBranches(const Op &op, const Frame *frame) {
    if (const Op *less = op.operands[0]->definedBy(Opcode::Less)) {
      Forms gaps =
          combine(measureInt(less->operands[1], frame), -1, measureInt(less->operands[0], frame));
      if (std::optional<std::int64_t> gap = asNumber(gaps))
        return measureArm(op.regions[*gap > 0 ? 0 : 1], frame);
    }
    Forms forms;
    for (const Block &branch : op.regions)
      forms.merge(measureArm(branch, frame));
    return forms;
  }

  /// A check in the arm may be all that keeps its length from being negative, and the values before
  /// the branch may be written before that check. Such a length must not make up for theirs.
  Forms measureArm(const Block &arm, const Frame *frame) {
    const Term term{arm.result, frame};
    auto isNatural = [](const Form &form) {
      return form.constant >= 0 && llvm::all_of(form.multiples, [](const auto &multiple) {
               return multiple.second > 0 && multiple.first.value->type->is(Type::Kind::Collection);
             });
    };
    Forms forms = measure(term);
    return arm.result->type->is(Type::Kind::Int) || llvm::all_of(forms, isNatural) ? forms
                                                                                   : unknown(term);
  }

  /// Gives nothing for an int that may wrap, since its order is then not that of its form.
  Forms measureInt(const Value *value, const Frame *frame) {
    Forms forms = value->type->is(Type::Kind::Int) ? measure({value, frame}) : Forms{};
    return llvm::all_of(forms, isOfLengths) ? forms : Forms{};
  }

  /// Known when every rule gives the same number of values for each element that it takes.
  std::optional<Forms> measureTrans(const Op &trans, const Frame *frame) {
    std::set<std::int64_t> ratios;
    for (const Rule &rule : trans.rules->list) {
      const Value *replacement = trans.region(rule.replacement).result;
      std::optional<std::int64_t> length = asNumber(measure({replacement, frame}));
      if (!length || *length < 0 || rule.hasRepetition() || *length % std::ssize(rule.items) != 0)
        return std::nullopt;
      ratios.insert(*length / std::ssize(rule.items));
    }
    if (ratios.size() > 1)
      return std::nullopt;
    return combine(exactly(0), *ratios.begin(), measure({trans.operands[0], frame}));
  }

  const StoredValues &stored;
  std::map<Term, Forms> known;
  std::map<Term, Frame> frames;
  std::size_t steps = 0;
};

std::int64_t leastLength(const Op &trans, Term unknown) {
  for (const Rule &rule : trans.rules->list)
    for (const Item &item : rule.items)
      if (item.repetition && trans.parameter(item.repetition->run) == unknown.value)
        return item.repetition->minCount;
  return 0;
}

/// Whether the form has the sign of `sign`, however long each collection is.
bool hasSign(const Op &trans, const Form &form, std::int64_t sign) {
  std::int64_t least = sign * form.constant;
  for (auto [unknown, multiple] : form.multiples) {
    if (!unknown.value->type->is(Type::Kind::Collection) || sign * multiple < 0)
      return false;
    least += sign * multiple * leastLength(trans, unknown);
  }
  return least > 0;
}

LengthVerdict judge(const Op &trans, const Op &check, const StoredValues &stored) {
  Measurer measurer(stored);
  Forms replaced = measurer.measure({check.operands[0], nullptr});
  Forms matched = measurer.measure({check.operands[1], nullptr});
  Forms gaps = combine(replaced, -1, matched);
  if (llvm::all_of(gaps, [](const Form &gap) { return gap == Form{}; }))
    return {LengthVerdict::Kind::Agree};
  bool differ = llvm::all_of(
      gaps, [&](const Form &gap) { return hasSign(trans, gap, 1) || hasSign(trans, gap, -1); });
  return {differ ? LengthVerdict::Kind::Differ : LengthVerdict::Kind::Unknown, asNumber(replaced),
          asNumber(matched)};
}

} // namespace

void judgeLengths(const Module &module,
                  llvm::function_ref<void(const Op &trans, Op &check, LengthVerdict)> visit) {
  StoredValues stored;
  llvm::DenseMap<const Value *, const Op *> transOfSelf;
  std::vector<Op *> checks;
  forEachOp(module, [&](Op &op) {
    if (op.is(Opcode::Store))
      stored[op.global] = op.operands[0];
    if (op.is(Opcode::Trans))
      transOfSelf[op.parameters.front()] = &op;
    if (op.is(Opcode::CheckLength))
      checks.push_back(&op);
  });
  for (Op *check : checks) {
    const Op &trans = *transOfSelf.lookup(check->operands[2]);
    visit(trans, *check, judge(trans, *check, stored));
  }
}

} // namespace mgs::ir
