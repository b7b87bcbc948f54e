// What each top-level phrase adds to the scope.

#include "frontend/MissingSeparator.h"
#include "frontend/Resolver.h"
#include "frontend/SyntaxWalk.h"

#include <algorithm>

namespace mgs {
namespace {

constexpr DiagnosticKind ReservedParam{
    Severity::Error, "reserved-param",
    "`{0}` cannot be a parameter: every executable has its own `--{0}`"};
constexpr DiagnosticKind RepeatedParam{Severity::Error, "repeated-param",
                                       "there is already a parameter `{}`"};

constexpr std::string_view reservedFlags[] = {"help", "seed", "threads", "progress"};

} // namespace

void Resolver::resolvePhrase(Phrase &phrase) {
  const std::size_t reported = diagnostics.all().size();
  try {
    std::visit([&](auto &form) { declare(form); }, phrase.form);
    phrase.isResolved = !std::holds_alternative<phrase::Unparsed>(phrase.form);
  } catch (Abandon) {
    if (diagnostics.all().size() > reported)
      explainMissingSeparator(phrase, diagnostics);
  }
}

void Resolver::declare(phrase::Let &let) {
  try {
    resolveGroup(*let.group);
  } catch (Abandon) {
    for (const Binding *binding : let.group->bindings)
      define(binding);
    // An error in a pattern leaves the group without bindings.
    if (let.group->bindings.empty())
      for (const auto &definition : let.group->definitions)
        for (const pattern::Bind *name : namesBoundBy(*definition.pattern))
          define(program.addBinding({name->name.text, {}}));
    throw;
  }
}

void Resolver::declare(phrase::Param &param) {
  const auto &[name, location] = param.name;
  param.binding = program.addBinding(param.name);
  define(param.binding);
  if (std::ranges::find(reservedFlags, name) != std::end(reservedFlags))
    fail(diagnostics.report(ReservedParam, location, name));
  if (const auto [earlier, isNew] = params.try_emplace(name, location); !isNew)
    fail(diagnostics.report(RepeatedParam, location, name).note(earlier->second, "it is here"));
}

void Resolver::declare(phrase::Lattice &lattice) {
  std::optional<Topology> topology = buildLattice(lattice, diagnostics);
  if (!topology) {
    phrase::Unparsed remains{{}, namesDerivedFrom(lattice.name.text)};
    for (const auto &step : lattice.steps)
      remains.others.insert(remains.others.end(), {step.name.text, edgeTestName(step.name.text)});
    declare(remains);
    throw Abandon{};
  }
  lattice.topology = &program.lattices.emplace_back(std::move(*topology));
  const LatticeNames names = LatticeNames::of(lattice.name.text);
  defineTopology(*lattice.topology);
  defineLatticeFunctions(*lattice.topology, names, lattice.name.location);
  const Binding *cellOr =
      program.addBinding({cellOrName(lattice.name.text), lattice.name.location},
                         LatticeFunction{lattice.topology, LatticeFunction::Kind::CellOr});
  fallbacks.define(cellOr->name, cellOr);
  values.define(names.position,
                PositionOperator{PositionOperator::Kind::Coordinates, lattice.topology});
}

void Resolver::declare(phrase::Unparsed &unparsed) {
  // These bindings never get a type, which tells the type checker not to trust them.
  for (const std::string &name : unparsed.values)
    define(program.addBinding({name, {}}));
  doubtfulNames.insert(unparsed.others.begin(), unparsed.others.end());
}

} // namespace mgs
