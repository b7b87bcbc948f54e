// Steps on the counts of a set or bag. The runtime keeps the counts and chooses reactions; this
// code answers its requests, by matching rules against species and by evaluating right sides.
#include "codegen/strategies/Course.h"
#include "ir/Walk.h"
#include "ir/analysis/Effects.h"
#include "ir/analysis/RuleFacts.h"

namespace mgs::codegen {
namespace {

using ir::Opcode;

class Reactions {
public:
  explicit Reactions(const Course &course)
      : course(course), e(course.e), trans(course.trans), layout(e.layoutOf(trans.type->content())),
        vessel(e.call(MGS_RUNTIME(mgs_vessel_open), {course.initial.collection, course.initial.size,
                                                     e.unit.describeElements(trans.type->content()),
                                                     options(), course.watch.run()})) {}

  View run() {
    if (course.op.is(Opcode::Until)) {
      e.loop([&](Label reached) {
        View state = contents();
        Value *isReached = course.isReached(state);
        e.release(state.collection);
        e.jumpIf(isReached, reached);
        takeSteps(e.integer(1));
      });
    } else if (course.op.is(Opcode::Iterate)) {
      takeSteps(e.scalarOf(course.op.operands[1]));
    } else {
      takeSteps(e.integer(isSingleStep() ? 1 : INT64_MAX));
    }
    View result = contents();
    e.call(MGS_RUNTIME(mgs_vessel_close), vessel);
    return result;
  }

private:
  bool isSingleStep() const { return &course.op == &trans && !course.is(Strategy::Gillespie); }

  bool usesSelf(llvm::ArrayRef<const ir::Block *> regions) const {
    return llvm::any_of(
        regions, [&](const ir::Block *region) { return uses(*region, trans.parameters.front()); });
  }

  std::int64_t trialCost() const {
    constexpr std::int64_t perRule = 30, libraryCall = 100, openEnded = 1'000'000;
    std::int64_t cost = perRule * std::ssize(course.rules);
    for (const ir::Block *condition : conditionsOf(trans))
      forEachOp(*condition, [&](ir::Op &op) {
        if (op.is(ir::Family::Math))
          cost += libraryCall;
        else
          cost += op.isBranch() || isSpeculatable(op) || op.is(Opcode::Require) ? 1 : openEnded;
      });
    return cost;
  }

  Value *options() const {
    runtime::VesselOptions options{
        .distinct = trans.type->isCollection(Topology::Kind::Set),
        .remembers =
            !isSingleStep() && !course.is(Strategy::Asynchronous) && !usesSelf(conditionsOf(trans)),
        .settles = course.op.is(Opcode::Fixpoint),
        .longestPattern = static_cast<std::int64_t>(course.longestPattern()),
        .trialCost = trialCost()};
    return e.unit.integers(std::bit_cast<std::array<std::int64_t, sizeof options / 8>>(options));
  }

  View contents() const { return e.call(MGS_RUNTIME(mgs_vessel_contents), vessel); }

  /// `self` is made from the counts only for regions that use it.
  void withSelf(llvm::ArrayRef<const ir::Block *> regions, Code::Action action) const {
    if (!usesSelf(regions)) {
      action();
      return;
    }
    View self = contents();
    e.bind(trans.parameters.front(), self.fields());
    action();
    e.release(self.collection);
  }

  void takeSteps(Value *count) {
    e.call(MGS_RUNTIME(mgs_vessel_allow), {vessel, count});
    e.loop([&](Label finished) {
      Value *request = e.call(MGS_RUNTIME(mgs_vessel_run), {vessel, course.clock});
      auto is = [&](runtime::Request wanted) {
        return e.CreateICmpEQ(request, e.integer(static_cast<std::int64_t>(wanted)));
      };
      e.jumpIf(is(runtime::Request::Finished), finished);
      e.when(is(runtime::Request::Examine),
             [&] { withSelf(conditionsOf(trans), [&] { examine(); }); });
      course.withRule(request, [&](const ir::Rule &rule) { produce(rule); });
    });
  }

  void examine() {
    Value *subject = e.read(vessel, MGS_MEMBER(Vessel, subject));
    e.escapable([&](Label examined) {
      e.inTurn(course.rules.size(), [&](std::size_t number) {
        const ir::Rule &rule = course.rules[number];
        // The subject stands for each item in turn.
        Value *turns =
            e.CreateSelect(e.isZero(subject), e.integer(1), e.getInt64(rule.items.size()));
        e.forRange(turns, [&](Value *turn) { extend({rule, subject, turn, examined}, {}); });
      });
    });
  }

  struct Examination {
    const ir::Rule &rule;
    Value *subject, *subjectItem;
    Label end;
  };

  /// Tries each species of which enough are left for the next item.
  void extend(const Examination &examination, const Fields &reactants) {
    const ir::Rule &rule = examination.rule;
    if (reactants.size() == rule.items.size()) {
      offer(rule, reactants);
      if (course.is(Strategy::Asynchronous))
        e.jump(examination.end);
      return;
    }
    const ir::Item &item = rule.items[reactants.size()];
    Value *isSubject =
        e.CreateAnd(e.CreateIsNotNull(examination.subject),
                    e.CreateICmpEQ(examination.subjectItem, e.getInt64(reactants.size())));
    Variable cursor(e, e.CreateSelect(isSubject, examination.subject,
                                      e.read(vessel, MGS_MEMBER(Vessel, first))));
    e.loop([&](Label tried) {
      Value *species = *cursor;
      e.jumpIf(e.isZero(species), tried);
      Value *used = e.countEqual(reactants, species);
      e.when(e.CreateICmpUGT(e.read(species, MGS_MEMBER(Species, count)), used), [&] {
        bindItem(item, species);
        Fields longer = reactants;
        longer.push_back(species);
        e.when(course.evaluate(item.guard), [&] { extend(examination, longer); });
      });
      e.jumpIf(isSubject, tried);
      cursor.set(e.read(species, MGS_MEMBER(Species, next)));
    });
  }

  void offer(const ir::Rule &rule, FieldsRef reactants) const {
    Value *array = e.spill(pointers(reactants.size()), reactants);
    e.call(MGS_RUNTIME(mgs_vessel_offer),
           {vessel, e.integer(course.numberOf(rule)), array, e.getInt64(reactants.size()),
            course.evaluate(rule.rate)});
  }

  void produce(const ir::Rule &rule) const {
    Fields reactants =
        e.load(pointers(rule.items.size()), e.read(vessel, MGS_MEMBER(Vessel, reactants)));
    for (auto [item, species] : llvm::zip_equal(rule.items, reactants))
      bindItem(item, species);
    const ir::Block &replacement = trans.region(rule.replacement);
    withSelf(&replacement, [&] {
      e.emitReplacement(replacement, [&](FieldsRef value) {
        e.call(MGS_RUNTIME(mgs_vessel_produce), {vessel, e.spill(layout, value)});
      });
    });
    bool repeatable =
        llvm::is_contained(trans.plan.stepping.repeatableReplacements, rule.replacement) &&
        !usesSelf(&replacement);
    e.call(MGS_RUNTIME(mgs_vessel_react), {vessel, e.integer(repeatable)});
  }

  void bindItem(const ir::Item &item, Value *species) const {
    e.bind(trans.parameter(item.element),
           e.load(layout, e.read(species, MGS_MEMBER(Species, value))));
  }

  Layout pointers(std::size_t count) const {
    return Layout(std::vector<Field>(count, {e.getPtrTy()}));
  }

  const Course &course;
  Emitter &e;
  const ir::Op &trans;
  const Layout &layout;
  Value *vessel;
};

} // namespace

View emitCounted(const Course &course) { return Reactions(course).run(); }

} // namespace mgs::codegen
