// The state shared by the files that turn the typed tree into IR.
//
// Lowering is driven by demand. A use of a `let`-bound name asks for an `Instance` of its group at
// the types of that use. A function's instance is lowered once it is asked for. Any other instance
// must be evaluated at the place of its `let`, so the code in the scope of a `let` is lowered
// first, and then the right side once for each instance that was asked for. At the top level this
// means that phrases are lowered last to first.
//
// `mgsc repl` lowers the same way, again for each input. Of the phrases that have run, it lowers
// only what the new ones ask for and the `History` lacks: functions, and values at new types.
#pragma once

#include "frontend/Diagnostics.h"
#include "frontend/Program.h"
#include "ir/Builder.h"
#include "types/TypedProgram.h"

#include <functional>
#include <span>

namespace mgs::ir {

/// What a variable stands for: a type or a topology. Neither, while no use has cared.
struct Choice {
  const Type *type = nullptr;
  const Topology *topology = nullptr;

  bool isOpen() const { return !type && !topology; }
  auto operator<=>(const Choice &) const = default;
};

struct Group;
struct Instance;

/// The meaning of type variables and names within one instance.
struct Scope {
  Scope *parent = nullptr;
  /// The user's use of the library function that this is an instance of.
  SourceLocation librarySite = {};
  /// The outermost use that the types of this instance come from.
  SourceLocation cause = {};
  /// What this is the scope of, which is also what a recursive use means.
  std::pair<const Group *, Instance *> recursion = {};
  /// For variables, and, as a cache, for the terms that contain them.
  llvm::DenseMap<const mgs::Type *, Choice> choices{};
  llvm::DenseMap<const Binding *, Value *> values{};
  llvm::DenseMap<const LetGroup *, Group *> groups{};
};

struct Instance {
  Scope scope;
  std::vector<Choice> choices;
  /// How each name is reached: the first for functions, the others at and below the top level.
  llvm::DenseMap<const Binding *, Function *> functions{};
  llvm::DenseMap<const Binding *, Global *> globals{};
  llvm::DenseMap<const Binding *, Op *> copies{};
  /// Whether an earlier input to the top level has left its value in `globals`.
  bool hasRun = false;
};

/// A `let` that is in scope.
struct Group {
  const LetGroup &syntax;
  Scope &scope;
  bool isTopLevel;
  std::deque<Instance> instances = {};
  std::map<std::pair<std::vector<Choice>, SourceLocation>, Instance *> index = {};
};

/// What the top level has run so far.
struct History {
  struct Evaluation {
    std::vector<Choice> choices;
    llvm::DenseMap<const Binding *, Global *> globals;
  };

  std::size_t phraseCount = 0;
  std::map<const LetGroup *, std::vector<Evaluation>> evaluations;
};

/// The head of an application, when it is known how many arguments it waits for.
struct Callee {
  std::size_t arity;
  std::function<Value *(const Values &arguments, const Type *result)> call;
  /// Null for a primitive, which needs a function made for it if it is partly applied.
  Function *function = nullptr;
};

/// A case of a `match`, or a rule of one element.
struct MatchCase {
  const Pattern *pattern;
  const Expr *guard;
  std::function<Value *()> body;
};

class Lowering : public Builder {
public:
  Lowering(Module &module, const TypedProgram &typed, Diagnostics &diagnostics)
      : Builder(module), typed(typed), diagnostics(diagnostics) {}

  const TypedProgram &typed;
  Diagnostics &diagnostics;
  Scope *scope = &top;
  bool failed = false;
  /// Null except at the top level.
  History *history = nullptr;

  /// The operations of each `let` that is evaluated more than once, with the number of times.
  struct RepeatedLet {
    SourceLocation location;
    std::size_t times;
    Block code;
  };
  std::vector<RepeatedLet> repeatedLets;

  /// The use that the types of the code in hand come from, or else that code itself.
  SourceLocation culprit() const { return scope->cause.file ? scope->cause : location; }
  /// Fails the lowering, and tells whether the culprit has yet to be told of this kind of error.
  bool blame(const DiagnosticKind &kind) {
    failed |= kind.severity == Severity::Error;
    return blamed.emplace(kind.name, culprit()).second;
  }

  // Limits.cpp
  struct PastLimit {};
  // Each of these reports a limit that has been passed, and throws `PastLimit`.
  void checkLimits();
  void checkCaptures(const Function &function, std::size_t count);
  void checkParameters(const Function &function);
  void checkItems(const mgs::Rule &rule, const Topology &topology);

  // Types.cpp
  Choice resolve(const mgs::Type &term, Scope &within);
  template <class Node> const Type *typeOf(const Node &node) {
    return checkedType(typed.typeOf(node));
  }
  /// Reports a type that is compared, or is the content of a set or bag, but contains a function.
  void requireOrder(const Type *type, std::string_view action);
  void requireOrderedContent(const Type *collection);

  // Instances.cpp
  void lowerProgram(const Program &program);
  Value *lowerLet(const LetGroup &syntax, Body body);
  /// A use of a name: its value, or the way to call it.
  std::variant<Value *, Callee> lowerName(const Expr &use);
  /// Gives null if the name is not bound by a pattern.
  Value *valueOf(const Binding *binding) const;

  // Expressions.cpp
  Value *lower(const Expr &expression);
  /// A function for a `fun` or `trans`, whose body is left to `define`.
  Function *declare(const Expr &code, const std::string &name);
  void define(Function &function, const Expr &code);
  Callee calleeFor(Function *function);
  void moveTo(SourceLocation place) { location = place.inPrelude() ? scope->librarySite : place; }

  // Primitives.cpp
  Callee calleeForBuiltin(const Binding &builtin);

  // Patterns.cpp
  /// Binds the names of a pattern that is known to match.
  void bind(const Pattern &pattern, Value *value);
  Value *matches(const Pattern &pattern, Value *value);

  // DecisionTrees.cpp
  /// The cases must leave no value unmatched.
  Value *lowerMatch(Value *subject, std::span<const MatchCase> cases, const Type *result);

  // Transformations.cpp
  Value *lowerTrans(const Expr &expression, Value *collection);
  Value *lowerPosition(const expr::Position &question);
  Value *lowerPositionTest(const expr::PositionTest &question);
  /// For each name of an element, its position.
  llvm::DenseMap<const Binding *, Value *> positions;

private:
  void checkLimit(std::size_t count, std::size_t limit, const char *what);
  const Type *checkedType(const mgs::Type &term);
  const Type *resolveData(const DataDecl &declaration, std::vector<const Type *> arguments);

  Group &enter(const LetGroup &syntax, bool isTopLevel);
  Instance &instanceFor(Group &group, const Expr &use);
  Instance &addInstance(Group &group, std::vector<Choice> choices);
  Function *functionFor(Group &group, Instance &instance, const Binding &binding);
  void evaluateInstances(Group &group);
  void lowerPhrase(Body body);

  // History.cpp
  void recall(Group &group) const;
  void keep(const Group &group, Instance &instance);

  Scope top;
  std::deque<Group> groups;
  std::size_t instanceCount = 0, dataTypeCount = 0;
  /// The top level's module has the values of earlier inputs too.
  std::size_t earlierValues = module.valueCount();
  std::set<std::pair<std::string_view, SourceLocation>> blamed;
  llvm::DenseMap<const Binding *, Global *> flags;
  /// Top-level functions that are declared and not yet defined.
  std::vector<std::function<void()>> undefined;
};

} // namespace mgs::ir
