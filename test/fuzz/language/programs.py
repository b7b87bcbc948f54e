"""Draws the phrases of one program, and keeps those for which the evaluator has a verdict."""

import math
from dataclasses import replace

from evaluator.machine import Machine
from evaluator.values import Failure, NoVerdict
from tree import Item, Node, Rule

from . import definitions, experiments, round_trips, transformations
from . import types as T
from .context import Context, Scope
from .expressions import Expressions, library_call, literal

FUEL_FOR_A_PHRASE = 20_000
# For each family, how often each method of `Program` draws the next phrase.
PHRASE_WEIGHTS = {
    "functions": {"print": 3, "define": 6, "transform": 1, "library": 1, "store_closures": 1.5,
                  "polymorphic_let": 0.3},
    "matching": {"define": 1, "transform": 8, "survey": 1, "polymorphic_let": 0.3},
    "library": {"print": 1, "define": 2, "library": 8, "tabulate": 3, "round_trip": 2,
                "polymorphic_let": 0.3},
    "strategies": {"tally_strategy": 8, "define": 1},
    "draws": {"tally_draws": 8, "define": 3},
}
OPERATORS = {T.INT: "+ - * / mod < = bit_and bit_or bit_xor shift_left shift_right min".split(),
             T.FLOAT: "+ - * / + * < <= = <> min max compare".split()}
IDENTITIES = {T.INT: [0, 1, -1, 2, 4, 63, 64, -2**63], T.FLOAT: [0.0, -0.0, 1.0, -1.0, 2.0]}
EXTREMES = {T.INT: [1, -1, 2, -7, 2**63 - 1, -2**63],
            T.FLOAT: [0.0, -0.0, 0.1, -1.5, 5e-324, math.inf, math.nan]}
STORED_CLOSURES = T.seq(T.fun(T.UNIT, T.STRING))
V = Node("name", "v")


def is_definition(phrase):
    return phrase.form in ("define", "functions")


class Program:
    def __init__(self, family, choices, number):
        self.choices, self.context = choices, Context(choices, number)
        self.scope = Scope(draws=family == "draws")
        self.expressions = Expressions(self.context)
        self.is_local, self.may_fail = choices.chance(0.4), choices.chance(0.5)
        choices.several(0, 1, self.context.declare_lattice)
        choices.several(0, 2, self.context.declare_data)
        self.machine, self.values = Machine(self.context.lattices), {}
        self.phrases, self.reports = [], set()
        most = 4 if family in ("matching", "strategies") else 7
        choices.several(1, most, lambda: self.draw_phrase(family))
        # A value that was wrongly changed in place shows when it is read again.
        for name, t in self.scope.values:
            if t == STORED_CLOSURES:
                run = Node("fun", [V], library_call("print", Node("call", V, [literal(())])))
                self.add(library_call("iter", run, Node("name", name)))
            elif choices.chance(0.6):
                self.add(library_call("print", Node("name", name)))

    def add(self, phrase):
        """Runs the phrase, and tells whether the program now has it."""
        if self.reports:
            return False
        printed, self.machine.fuel = len(self.machine.output), FUEL_FOR_A_PHRASE
        try:
            if is_definition(phrase):
                self.values = self.machine.define(phrase, self.values)
            else:
                self.machine.evaluate(phrase, self.values)
        except (Failure, NoVerdict, RecursionError) as stop:
            if not (isinstance(stop, Failure) and self.may_fail):
                del self.machine.output[printed:]
                return False
            self.reports = stop.reports
        self.phrases.append(phrase)
        return True

    def draw_phrase(self, family):
        self.context.one_of(*((weight, getattr(self, method))
                              for method, weight in PHRASE_WEIGHTS[family].items()))

    def polymorphic_let(self):
        self.add(library_call("print", definitions.polymorphic_non_value(
            self.expressions, self.scope)))

    def round_trip(self):
        self.add(library_call("print", round_trips.draw(self.expressions, self.scope)))

    def print(self):
        t = self.context.draw_type(self.scope)
        self.add(library_call("print", self.expressions.draw(t, self.scope, 3)))

    def type_to_transform(self):
        """Small contents, so that rules often match and compete."""
        pick = self.choices.pick
        topology = pick(["seq", "seq", "set", "bag", "bag", "grid", "grid", "graph",
                         *[*self.context.lattices] * 3])
        return T.of(topology, pick([T.INT, T.INT, T.INT, T.BOOL, T.STRING, T.FLOAT, None]) or
                    self.context.draw_type(self.scope, 1, ordered=True))

    def transformed(self, scope):
        choices, t = self.choices, self.type_to_transform()
        with choices.part():
            rules = transformations.draw(self.expressions, t, t[2], scope, 1, fewest=1)
        if choices.chance(0.2):
            rules = library_call("iterate", literal(choices.below(4)), rules)
        with choices.part():
            start = self.expressions.construct(t, replace(scope, draws=False), 0)
        return Node("call", rules, [start])

    def transform(self):
        self.add(library_call("print", self.transformed(self.scope)))

    def survey(self):
        """Prints all that `around` sees from each element."""
        t, x = self.type_to_transform(), self.context.fresh("x")
        near = Node("around", self.expressions.small(self.scope, 0), x)
        rule = Rule([Item(None, Node("name", x))], Node("list", [near]))
        start = self.expressions.construct(t, self.scope, 0)
        self.add(library_call("print", Node("call", Node("trans", "", None, [rule]), [start])))

    def tally(self, draw_experiment):
        """Most experiments have one result or too many, so it tries a few."""
        must_vary = self.choices.chance(0.9)
        for _ in range(4):
            with self.choices.part():
                if self.add(Node("tally", draw_experiment(), must_vary)):
                    return

    def tally_strategy(self):
        scope = replace(self.scope, quiet=True, draws=self.choices.chance(0.15))
        self.tally(lambda: experiments.under_strategy(
            self.expressions, self.type_to_transform(), scope))

    def tally_draws(self):
        scope = replace(self.scope, quiet=True)
        self.tally(lambda: self.context.one_of(
            (2, lambda: self.expressions.draw(self.context.draw_type(scope), scope, 3)),
            (1, lambda: self.transformed(scope))))

    def library(self):
        """Any function, as likely as any other; in expressions, rare types make some rare."""
        self.use(self.choices.pick(self.context.library))

    def tabulate(self):
        """Operators with a constant operand, which tempt the optimiser, on extreme values."""
        pick = self.choices.pick
        t = pick([T.INT, T.FLOAT])

        def operation():
            other = pick([V, V, literal(pick(EXTREMES[t]))])
            operands = [literal(pick(IDENTITIES[t])), other][::pick([1, -1])]
            name = pick(OPERATORS[t])
            if name in ("/", "mod") and operands[1].parts == (0,):
                operands.reverse()
            return library_call(name, *operands)

        row = Node("fun", [V], Node("tuple", [V, *self.choices.several(1, 16, operation)]))
        self.add(library_call("print", library_call(
            "map", row, Node("list", [literal(value) for value in EXTREMES[t]]))))

    def store_closures(self):
        """They run at the end, and so keep values alive past what looks like their last use."""
        def closure():
            name, _ = self.choices.pick(self.scope.values)
            return Node("fun", [literal(())], library_call("show", Node("name", name)))

        if self.scope.values:
            name = self.context.fresh("stored")
            closures = library_call("reverse", Node("list", self.choices.several(1, 3, closure)))
            if self.add(Node("define", Node("name", name), closures, 1)):
                self.scope = self.scope.with_values([(name, STORED_CLOSURES)])

    def define(self):
        depth = self.choices.between(1, 3)
        definition, scope = definitions.draw(self.expressions, self.scope, depth)
        if self.add(definition):
            self.scope = scope
            if definition.form == "functions":
                self.choices.several(1, 2, lambda: self.use(scope.functions[-1]))

    def use(self, function):
        parameters = self.expressions.instantiate(function, {}, self.scope)
        arguments = [self.expressions.draw(t, self.scope, self.choices.below(3))
                     for t in parameters]
        self.add(library_call("print", self.expressions.spell_call(function, arguments)))

    def as_phrases(self):
        return [[";; ", phrase, "\n"] for phrase in self.phrases]

    def as_expression(self):
        return ["(", [[phrase, " in\n" if is_definition(phrase) else ";\n"]
                      for phrase in self.phrases], "())"]
