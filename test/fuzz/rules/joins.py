"""Rules that pair the elements of a set or bag."""

from . import contents
from .case import RUNTIME
from .spaces import collection, draw_filling, draw_space
from .terms import COMPARISONS, Terms


def relation(case, content, x, y, span):
    """A guard on `y`, given the earlier `x`."""
    choices = case.choices
    order = choices.pick(COMPARISONS)
    options = [(2, f"{y} = {x}"), (1, f"{x} = {y}"), (2, f"{x} {order} {y}"),
               (0.5, f"compare {y} {x} {order} 0")]
    if content in contents.INTEGERS:
        n, k = case.constant(choices.pick([span, 0, 1, span // 2, -3])), choices.between(2, 4)
        nonzero = "" if case.failure == RUNTIME else f"{x} <> 0 && "
        options += [(1, text) for text in [
            f"{x} + {y} = {n}", f"{n} = {y} + {x}", f"{y} = {n} - {x}", f"{y} - {x} = {k}",
            f"{x} - {y} = {n}", f"{y} = {k} * {x}", f"{x} = {k} * {y}", f"{y} = {x} + 1",
            f"{y} = -{x}", f"{x} * {y} = {n}", f"{x} + {y} {order} {n}", f"{y} {order} {k} * {x}",
            f"{y} > {x} && {y} <= {x} + {k}", f"abs ({x} - {y}) < {k}", f"{y} / {k} = {x}",
            f"{x} mod {k} = {y} mod {k}", f"bit_xor {x} {y} = {k}", f"{y} = {x} || {y} = {x} + {k}",
            f"{nonzero}{y} / {x} = {k}", f"{y} <> 0 && {x} mod {y} = 0"]]
        options += [(4, f"{nonzero}{y} mod {x} = 0"),
                    (8 * (case.failure == RUNTIME), f"100 / ({y} - {k}) > -200 && {x} + {y} = {n}")]
    if content in contents.FLOATS:
        options += [(1, f"{x} + {y} = 1.0"), (1, f"{y} = 2.0 * {x}"), (1, f"{y} = 0.0 - {x}"),
                    (1, f"{y} - {x} {order} 0.5")]
    for read, _ in content.fields:
        options += [(3, f"{read.format(x)} = {read.format(y)}"),
                    (1, f"{read.format(y)} {order} {read.format(x)}")]
    guard = choices.weighted(*options)
    if choices.chance(0.25):
        extra = Terms(case, content, [y, x]).test(1)
        return choices.pick([f"{guard} && {extra}", f"{extra} && {guard}"])
    return guard


def join_rule(case, content, span, arity, shrinks):
    choices = case.choices
    names = ["x", "y", "z"][:arity]
    items = []
    for index, name in enumerate(names):
        terms = Terms(case, content, names[:index + 1])
        related = index and f"{name} / {relation(case, content, names[index - 1], name, span)}"
        items.append(choices.weighted(
            (1 if index else 6, name), (10 * bool(index), related),
            (8 if content.finite else 0.5, f"{terms.literal()} as {name}"),
            (1, f"{name} / {terms.property_of(name)}")))
    values = choices.several(0, arity - shrinks, lambda: choices.weighted(
        (3, lambda: choices.pick(names)), (1, terms.literal), (2, lambda: terms.value(1)))())
    return f"{', '.join(items)} => [{', '.join(values)}]"


def large_join(case):
    """Rules for which -O0 finds each partner at once, so that the collection can be large."""
    choices = case.choices
    space = draw_space(case, ["bag", "set"])
    space.extents = [choices.pick([5000, 20_000, 66_000])]
    content = choices.pick([contents.WIDE_INT, contents.INT, contents.FLOAT, contents.PHASE])
    value = Terms(case, content, ["x", "y"]).value(1)
    rule = f"x, y{choices.pick(['', ' / x <= y', ' / y >= x'])} => [{value}]"
    start = collection(case, space, f"let h = noise i in {content.from_noise()}")
    case.apply(case.transformation([rule, "x => [x]"]), start, space.cells, max_steps=1)


def keyed_join(case):
    """Partners are found by a constructor and the fields within it."""
    choices = case.choices
    fields = {"Plus": "is", "Minus": "is", "Wave": "fi", "Named": "s"}
    literals = {"i": "2", "s": '"1"', "f": "0.0"}
    first, second = choices.pick(list(fields)), choices.pick(list(fields))

    def pattern(constructor, name):
        return f"{constructor} ({', '.join(name + kind for kind in fields[constructor])})"

    def test():
        kind = choices.pick(list(fields[second]))
        other = "x" + kind if kind in fields[first] and choices.chance(0.8) else literals[kind]
        other += " + 1" if kind == "i" and choices.chance(0.3) else ""
        sides = ["y" + kind, other][::choices.pick([1, -1])]
        return choices.weighted((3, " = "), (2, f" {choices.pick(COMPARISONS)} ")).join(sides)

    guard = " && ".join(choices.several(1, 3, test))
    x, y = pattern(first, "x"), pattern(second, "y")
    rule = choices.weighted(
        (3, f"{x} as x, {y} as y / {guard}"),
        (1, f"x, {y} as y / (match x with {x} -> {guard} | _ -> false)"))
    space = draw_space(case, ["bag", "set"], 600)
    filling = ("let h = noise i / 5 in nth [Inert, Plus (h mod 5, show (h mod 3)), "
               "Minus (h mod 7, show (h mod 4)), Named (show (h mod 9)), "
               f"Wave ({contents.ODD_FLOAT.noisy}, h mod 7)] (noise i mod 5)")
    step = case.transformation([f"{rule} => [Named (show (x, y))]", "x => [x]"])
    case.apply(step, collection(case, space, filling), space.cells ** 2, max_steps=1)


def join(case):
    choices = case.choices
    if choices.chance(0.04):
        return large_join(case)
    if choices.chance(0.2):
        return keyed_join(case)
    content = choices.pick([contents.INT] * 16 + contents.ALL + [contents.ODD_FLOAT] * 2)
    arity = choices.weighted((8, 2), (1, 3))
    shrinks = choices.chance(0.5)
    space = draw_space(case, ["bag", "set"], 65 if arity == 3 else 200 if shrinks else 600)
    span = max(1, choices.pick([space.cells, space.cells // 4, 4 * space.cells]))
    if content is contents.INT:
        filling = choices.pick([f"noise i mod {span}", "i + 2", f"noise i mod {span} - {span // 2}",
                                f"(noise i mod {span}) * 0x2000000000000001"])
    else:
        filling = draw_filling(case, space, content)
    start = collection(case, space, filling)
    if space.kind == "bag" and choices.chance(0.3):
        counts = [f"({value}, {choices.below(space.cells // len(content.values) + 2)})"
                  for value in content.values]
        start = f"bag_of_counts [{', '.join(counts)}]"
    rules = choices.several(1, choices.pick([1, 1, 3]), lambda: join_rule(
        case, content, span, choices.pick([arity, arity, 2, 1]), shrinks))
    case.apply(case.transformation(rules + ["x => [x]"]), start, space.cells ** arity,
               settles=shrinks)
