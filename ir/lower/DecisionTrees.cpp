// A `match` becomes a tree that tests each part of the subject at most once, after Maranget,
// "Compiling pattern matching to good decision trees" (ML Workshop 2008).
//
// Each case is a row of tests still to be made. The first row's first test picks the part to look
// at, and each outcome keeps the rows that agree with it. Where a case is reached by several
// leaves, the tree yields the case's number and a `switch` follows, so no body is written twice.
// Trees can be exponentially large; past a budget the cases are simply tried in turn.
#include "frontend/SyntaxWalk.h"
#include "ir/lower/Lowering.h"

#include <llvm/ADT/MapVector.h>

namespace mgs::ir {
namespace {

/// The way from the subject, which is path 0, to one of its parts.
using PathId = std::size_t;

struct Path {
  enum class Step : std::uint8_t { Project, Payload, First, Rest };
  PathId parent;
  Step step;
  std::size_t index;

  auto operator<=>(const Path &) const = default;
};

/// A pattern that the part at `path` must match; of a sequence pattern, the items from `skipped`.
struct Test {
  PathId path;
  const Pattern *pattern;
  std::size_t skipped = 0;

  /// What the part must be: a literal, a constructor's number, or whether a collection is empty.
  Literal outcome() const {
    if (const auto *form = pattern->as<pattern::Construct>())
      return std::int64_t{form->constructor.index};
    if (const auto *form = pattern->as<pattern::Sequence>())
      return skipped == form->items.size();
    return pattern->is<Literal>() ? *pattern->as<Literal>() : false;
  }
};

struct Row {
  std::size_t caseIndex;
  std::vector<Test> tests;
};

struct Tree {
  /// At a leaf. If the case has a guard, `branches` is where its failure leads.
  std::optional<std::size_t> caseIndex = {};
  PathId path = 0;
  std::vector<Value *> outcomes = {};
  /// One for each outcome, then one for the rest.
  std::vector<Tree> branches = {};
};

// What a tree costs, against a budget that grows with the number of cases.
constexpr std::size_t nodeCost = 8;
constexpr std::size_t copiedRowCost = 1;
constexpr std::size_t unaffordable = SIZE_MAX;

/// The cost of writing a guard out again. Trees within copies would multiply, so they are ruled
/// out.
std::size_t costOfRepeating(const Expr &guard) {
  std::size_t cost = guard.is<expr::Match>() || guard.is<expr::Trans>() ? unaffordable : 1;
  for (const Expr *child : childrenOf(guard))
    cost = llvm::SaturatingAdd(cost, costOfRepeating(*child));
  return cost;
}

class MatchLowering {
public:
  MatchLowering(Lowering &lowering, Value *subject, std::span<const MatchCase> cases)
      : l(lowering), subject(subject), cases(cases), leavesOfCase(cases.size()),
        budget(nodeCost * (2500 + 25 * cases.size())) {}

  Value *lower(const Type *result) {
    std::vector<Row> rows;
    for (auto [index, one] : llvm::enumerate(cases))
      addRows({index, {}}, {{0, one.pattern}}, rows);
    Tree tree = grow(rows);
    if (budget == 0)
      return tryInTurn(0);
    direct = llvm::all_of(leavesOfCase, [](std::size_t leaves) { return leaves <= 1; });
    Value *decision = emit(tree, {{0, subject}});
    if (direct)
      return decision;

    std::vector<std::int64_t> labels;
    Op *choice = l.add(Opcode::Switch, result, {decision});
    for (std::size_t index = 0; index < cases.size(); ++index)
      if (leavesOfCase[index] > 0) {
        labels.push_back(static_cast<std::int64_t>(index));
        choice->regions.push_back(l.region([&] { return run(index); }));
      }
    labels.pop_back();
    choice->labels = l.module.keep(std::move(labels));
    return choice;
  }

private:
  bool spend(std::size_t cost) {
    budget -= std::min(budget, cost);
    return budget > 0;
  }

  PathId pathTo(PathId parent, Path::Step step, std::size_t index = 0) {
    auto [entry, isNew] = pathIds.try_emplace({parent, step, index}, paths.size());
    if (isNew)
      paths.push_back(entry->first);
    return entry->second;
  }

  /// Adds `row` with those of `pending`, last first, that test something; once per alternative.
  void addRows(Row row, std::vector<Test> pending, std::vector<Row> &rows) {
    while (!pending.empty()) {
      Test test = pending.back();
      pending.pop_back();
      if (const auto *form = test.pattern->as<pattern::Or>()) {
        for (const Pattern *alternative : form->alternatives) {
          pending.push_back({test.path, alternative});
          if (spend(nodeCost))
            addRows(row, pending, rows);
          pending.pop_back();
        }
        return;
      }
      open(test, row, pending);
    }
    rows.push_back(std::move(row));
  }

  void open(const Test &test, Row &row, std::vector<Test> &pending) {
    std::visit(
        Overloaded{
            [](const pattern::Wildcard &) {},
            [&](const pattern::Bind &form) {
              if (form.inner)
                pending.push_back({test.path, form.inner});
            },
            [&](const pattern::Annotated &form) { pending.push_back({test.path, form.inner}); },
            [&](const pattern::Tuple &form) {
              for (std::size_t index = form.items.size(); index-- > 0;)
                pending.push_back(
                    {pathTo(test.path, Path::Step::Project, index), form.items[index]});
            },
            [&](const pattern::Record &form) {
              PathId fields = pathTo(test.path, Path::Step::Payload);
              for (const auto &[field, inner] : llvm::reverse(form.fields))
                pending.push_back({pathTo(fields, Path::Step::Project, field.index), inner});
            },
            [&](const auto &) {
              if (!std::holds_alternative<Unit>(test.outcome()))
                row.tests.push_back(test);
            },
        },
        test.pattern->form);
  }

  /// What is left to test inside a part, last first, once `test` has passed.
  std::vector<Test> testsInside(const Test &test) {
    if (const auto *form = test.pattern->as<pattern::Construct>(); form && form->argument)
      return {{pathTo(test.path, Path::Step::Payload, form->constructor.index), form->argument}};
    if (const auto *form = test.pattern->as<pattern::Cons>())
      return {{pathTo(test.path, Path::Step::Rest), form->rest},
              {pathTo(test.path, Path::Step::First), form->first}};
    if (const auto *form = test.pattern->as<pattern::Sequence>();
        form && test.skipped < form->items.size())
      return {{pathTo(test.path, Path::Step::Rest), test.pattern, test.skipped + 1},
              {pathTo(test.path, Path::Step::First), form->items[test.skipped]}};
    return {};
  }

  /// The rows that remain for each outcome of looking at a part, and for any other outcome.
  struct Split {
    llvm::MapVector<Value *, std::vector<Row>> byOutcome;
    std::vector<Row> otherwise;
  };

  Split split(llvm::ArrayRef<Row> rows, PathId path) {
    Split split;
    for (Row row : rows) {
      auto test = llvm::find_if(row.tests, [&](const Test &one) { return one.path == path; });
      if (test == row.tests.end()) {
        if (spend(copiedRowCost * (1 + split.byOutcome.size())))
          for (auto &[outcome, remaining] : split.byOutcome)
            remaining.push_back(row);
        split.otherwise.push_back(std::move(row));
        continue;
      }
      auto [entry, isNew] = split.byOutcome.try_emplace(l.module.constant(test->outcome()));
      if (isNew && spend(copiedRowCost * split.otherwise.size()))
        entry->second = split.otherwise;
      std::vector<Test> inside = testsInside(*test);
      row.tests.erase(test);
      addRows(std::move(row), std::move(inside), entry->second);
    }
    return split;
  }

  Tree growLeaf(llvm::ArrayRef<Row> rows) {
    std::size_t chosen = rows.front().caseIndex;
    Tree leaf{chosen};
    const bool isRepeated = ++leavesOfCase[chosen] > 1;
    if (const Expr *guard = cases[chosen].guard) {
      spend(isRepeated ? costOfRepeating(*guard) : 0);
      leaf.branches.push_back(
          grow(rows.drop_while([&](const Row &row) { return row.caseIndex == chosen; })));
    }
    return leaf;
  }

  Tree grow(llvm::ArrayRef<Row> rows) {
    if (!spend(nodeCost))
      return {};
    if (rows.front().tests.empty())
      return growLeaf(rows);

    const Test &first = rows.front().tests.front();
    Tree tree{.path = first.path};
    const auto [byOutcome, otherwise] = split(rows, tree.path);
    for (const auto &[outcome, remaining] : byOutcome) {
      tree.outcomes.push_back(outcome);
      tree.branches.push_back(grow(remaining));
    }

    const auto *construct = first.pattern->as<pattern::Construct>();
    std::size_t possible = construct ? construct->constructor.data->members.size()
                           : tree.outcomes.front()->type == l.types.boolean ? 2
                                                                            : SIZE_MAX;
    if (tree.outcomes.size() == possible)
      tree.outcomes.pop_back();
    else
      tree.branches.push_back(grow(otherwise));
    return tree;
  }

  /// The parts that have been taken out on the way to a node.
  using Parts = std::map<PathId, Value *>;

  Value *partAt(PathId id, Parts &parts) {
    if (auto known = parts.find(id); known != parts.end())
      return known->second;
    auto [parent, step, index] = paths[id];
    Value *whole = partAt(parent, parts);
    switch (step) {
    case Path::Step::Project: return parts[id] = l.project(whole, index);
    case Path::Step::Payload: return parts[id] = l.payload(whole, index);
    case Path::Step::First: return parts[id] = l.first(whole);
    case Path::Step::Rest: break;
    }
    return parts[id] = l.rest(whole);
  }

  Value *run(std::size_t index) {
    l.bind(*cases[index].pattern, subject);
    return cases[index].body();
  }

  Value *guardHolds(std::size_t index) {
    l.bind(*cases[index].pattern, subject);
    return cases[index].guard ? l.lower(*cases[index].guard) : l.boolean(true);
  }

  Value *emit(const Tree &tree, Parts parts) {
    if (std::optional<std::size_t> index = tree.caseIndex) {
      auto choose = [&] { return direct ? run(*index) : l.integer(static_cast<int64_t>(*index)); };
      if (tree.branches.empty())
        return choose();
      return l.ifElse(guardHolds(*index), choose, [&] { return emit(tree.branches[0], parts); });
    }
    Value *part = partAt(tree.path, parts);
    if (part->type->is(Type::Kind::Data))
      part = l.add(Opcode::Tag, l.types.integer, {part});
    if (part->type->is(Type::Kind::Collection))
      part = l.isEmpty(part);
    if (part->type != l.types.integer || tree.outcomes.size() < 2)
      return emitChain(tree, 0, part, parts);

    std::vector<std::int64_t> labels;
    labels.reserve(tree.outcomes.size());
    for (const Value *outcome : tree.outcomes)
      labels.push_back(*outcome->constant<std::int64_t>());
    Op *choice = l.add(Opcode::Switch, nullptr, {part}, {.labels = l.module.keep(labels)});
    for (const Tree &branch : tree.branches)
      choice->regions.push_back(l.region([&] { return emit(branch, parts); }));
    choice->type = choice->regions.front().result->type;
    return choice;
  }

  Value *emitChain(const Tree &tree, std::size_t next, Value *part, const Parts &parts) {
    auto take = [&] { return emit(tree.branches[next], parts); };
    if (next == tree.outcomes.size())
      return take();
    return l.ifElse(l.same(part, tree.outcomes[next]), take,
                    [&] { return emitChain(tree, next + 1, part, parts); });
  }

  Value *tryInTurn(std::size_t index) {
    if (index + 1 == cases.size())
      return run(index);
    Value *fits =
        l.andAlso(l.matches(*cases[index].pattern, subject), [&] { return guardHolds(index); });
    return l.ifElse(fits, [&] { return run(index); }, [&] { return tryInTurn(index + 1); });
  }

  Lowering &l;
  Value *subject;
  std::span<const MatchCase> cases;
  std::vector<std::size_t> leavesOfCase;
  std::size_t budget;
  /// Whether the bodies stand at the leaves.
  bool direct = false;
  std::vector<Path> paths = {Path{}};
  std::map<Path, PathId> pathIds;
};

} // namespace

Value *Lowering::lowerMatch(Value *subject, std::span<const MatchCase> cases, const Type *result) {
  return MatchLowering(*this, subject, cases).lower(result);
}

} // namespace mgs::ir
