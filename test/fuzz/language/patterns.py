"""Literals and patterns. A pattern adds the (name, type) pairs that it binds to `bound`."""

import math

from tree import Node

from . import types as T

LITERALS = {
    T.INT: [0, 1, 2, 3] * 4 + [4, 5, 7, 10, -1, -1, -2, -7, 63, 64, 255, 2**32, 2**63 - 1, -2**63],
    T.FLOAT: [0.0, 1.0, -0.0, 0.5, -1.5, 2.0, 2.5, 0.1, 3.0, 1e16, 1e-05, 1e308, 5e-324],
    T.BOOL: [False, True],
    T.STRING: ["a", "", "b", "ab", "a,b", ",", "12", " -3 ", "1.5", "é∀", 'q"\\\n'],
    T.UNIT: [()],
}
UNWRITABLE_FLOATS = [math.nan, math.nan, math.inf, -math.inf]


def named(context, t, bound):
    name = context.fresh("v")
    bound.append((name, t))
    return Node("name", name)


def annotated(node, t):
    """An annotation cannot name the variables of a local function, so those go without."""
    return Node("typed", node, T.text(t)) if T.is_ground(t) else node


def irrefutable(context, t, bound):
    return context.one_of(
        (8, lambda: named(context, t, bound)), (0.5, lambda: Node("any")),
        (8 * (t == T.UNIT), lambda: Node("literal", ())),
        (12 * (T.kind(t) == "tuple"),
         lambda: Node("tuple", [irrefutable(context, field, bound) for field in t[1:]])))


def refutable(context, t, bound, depth=2):
    """With `bound` as None, binds nothing."""
    choices, kind = context.choices, T.kind(t)

    def sub(inner):
        if depth > 0 and choices.chance(0.4):
            return refutable(context, inner, bound, depth - 1)
        return Node("any") if bound is None else irrefutable(context, inner, bound)

    def data():
        declared = context.data[t[1]]
        members = list(declared.members_at(t).items())
        if declared.is_record:
            chosen = members[choices.below(len(members)):]
            return Node("record", None, [(name, sub(field)) for name, field in chosen])
        name, argument = choices.pick(members)
        return Node("variant", name, argument and sub(argument))

    return context.one_of(
        (0.3, lambda: Node("any")),
        (6 * (kind in LITERALS), lambda: Node("literal", choices.pick(LITERALS[t]))),
        (6 * (kind == "tuple"), lambda: Node("tuple", [sub(field) for field in t[1:]])),
        (6 * (kind == "data"), data),
        (4 * (kind == "of"), lambda: Node("cons", sub(t[2]), sub(t))),
        (3 * (t[:2] == ("of", "seq")),
         lambda: Node("list", choices.several(0, 2, lambda: sub(t[2])))),
        (depth > 0, lambda: Node("either", *(refutable(context, t, None, 0) for _ in range(2)))),
        (depth > 0 and bound is not None and 0.5, lambda: Node(
            "alias", refutable(context, t, bound, depth - 1), *named(context, t, bound).parts)))
