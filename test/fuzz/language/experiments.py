"""Draws expressions whose results are left to chance, for a program to repeat and tally."""

from dataclasses import replace

from tree import Item, Node, Rule

from . import types as T
from .expressions import library_call, literal
from .transformations import RuleBuilder, inside

RATES = [1.0, 2.0, 0.5, 3.0, 0.3, 7.0] * 4 + [0.0, -0.0, 5e-324, 1e308]
DURATIONS = [0.5, 0.1, 1.0, 2.0, 1e6, 1e6] * 4 + [0.0, -1.0]
X = Node("name", "x")
KEEP = Rule([Item(None, X)], Node("list", [X]))


def rate(expressions, scope):
    def constant():
        return literal(expressions.choices.pick(RATES))

    def small():
        return library_call("bit_and", expressions.draw(T.INT, scope, 1), literal(3))

    return expressions.context.one_of(
        (2, lambda: None), (3, constant), (3, lambda: library_call("float", small())),
        (3, lambda: Node("if", expressions.draw(T.BOOL, scope, 1), constant(), constant())),
        (1, lambda: expressions.draw(T.FLOAT, scope, 1)))


def transformation(expressions, t, scope):
    choices, content = expressions.choices, t[2]
    strategy = choices.weighted((2, "stochastic"), (3, "gillespie"), (1.3, "random"))

    def builder():
        # A repetition rules out the fast forms, which `random` lacks anyway.
        repeats = 0.15 if strategy == "random" else 0.04
        return RuleBuilder(expressions, inside(scope, t), 1, repeats)

    def rule():
        building = builder()
        built = building.rule(content)
        built.rate = None if strategy == "random" else rate(expressions, building.scope)
        return built

    rules = choices.several(1 + choices.chance(0.8), 4, rule)
    # The fast forms need the last rule to keep its element.
    keeps = strategy == "gillespie" or not choices.chance(0.2)
    return Node("trans", strategy, choices.pick(DURATIONS) if strategy == "gillespie" else None,
                [*rules, KEEP if keeps else builder().last_rule(content)])


def counted_bag(expressions, content, scope):
    choices = expressions.choices
    return library_call("bag_of_counts", Node("list", choices.several(1, 3, lambda: Node(
        "tuple", [expressions.draw(content, scope, 0), literal(choices.between(0, 6))]))))


def under_strategy(expressions, t, scope):
    """A collection of type `t`, transformed once or repeatedly."""
    context, choices = expressions.context, expressions.choices
    fixed = replace(scope, draws=False)
    start = context.one_of(
        (1, lambda: expressions.collection(*t[1:], fixed, 0, most=6)),
        (t[1] == "bag", lambda: counted_bag(expressions, t[2], fixed)))
    with choices.part():
        step = transformation(expressions, t, scope)
    repeated = context.one_of(
        (9 if step.parts[0] == "gillespie" else 2, lambda: step),
        (5, lambda: library_call("iterate", literal(choices.pick([2, 2, 3, 3, 4, 6, 1, 0])), step)),
        (1, lambda: library_call("fixpoint", step)),
        (1, lambda: library_call("until", expressions.function(T.fun(t, T.BOOL), scope, 1), step)))
    return Node("call", repeated, [start])
