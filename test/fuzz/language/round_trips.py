"""Draws a value, and sends it through one of the round trips in `tree.COMPOSITES`."""

from tree import Node

from . import types as T
from .context import DataType
from .expressions import library_call, literal
from .patterns import annotated


def table(context):
    """The type of a table that has a column of numbers, and so cannot be taken for a header."""
    choices = context.choices

    def cell():
        t = choices.pick([T.INT, T.FLOAT, T.BOOL, T.STRING])
        return ("data", "option", t) if choices.chance(0.3) else t

    cells = [choices.pick([T.INT, T.FLOAT]), *choices.several(1, 3, cell)][::choices.pick([1, -1])]
    if not choices.chance(0.5):
        return T.seq(T.product(*cells))
    name = context.fresh("row")
    context.declare(DataType(name, [], True, {context.fresh("field"): t for t in cells}))
    return T.seq(("data", name))


def draw(expressions, scope):
    context, choices = expressions.context, expressions.choices

    def value(t):
        return annotated(expressions.draw(t, scope, 2), t)

    def any_value():
        return value(context.draw_type(scope, 3, ordered=True))

    def grid_of(width):
        """Each cell has `width` numbers from 0 to 255."""
        v = Node("name", "v")
        parts = [library_call("bit_and", Node("infix", "*", v, literal(factor)), literal(255))
                 for factor in (choices.pick([1, 37]), 5, 101)[:width]]
        cell = Node("tuple", parts) if width > 1 else parts[0]
        return library_call("map", Node("fun", [v], cell), value(T.of("grid", T.INT)))

    return context.one_of(
        (4, lambda: library_call(choices.pick(["through_show", "through_text"]), any_value())),
        (3, lambda: library_call("through_csv", value(table(context)))),
        (1.5, lambda: library_call("through_rle", grid_of(1))),
        (1.5, lambda: library_call("through_image", grid_of(3))))
