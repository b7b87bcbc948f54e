"""Rules that match several linked elements, or that change the length of a collection."""

from . import contents
from .case import RUNTIME, STRUCTURAL
from .spaces import collection, draw_collection, draw_space
from .terms import COMPARISONS, Terms


def link(case, space):
    if space.directions and case.choices.chance(0.3 if space.kind == "seq" else 0.6):
        return f" |{case.choices.pick(space.directions)}> "
    return ", "


def path_rule(case, space, content, lengths, make_terms=Terms):
    """`lengths` gives the replacement's length from the pattern's."""
    choices = case.choices
    names = ["x", "y", "z"][:choices.weighted((6, 2), (2, 3), (1, 1))]
    looks = space if choices.chance(0.25) else None
    pattern = ""
    for count, name in enumerate(names, 1):
        terms = make_terms(case, content, names[:count][::-1], looks)
        joint = link(case, space) if count > 1 else ""
        earlier = names[max(count - 2, 0)]
        d = choices.pick(space.directions or [None])
        pattern += joint + choices.weighted(
            (2, name), (2, f"{terms.literal()} as {name}"),
            (2, f"{name} / {terms.property_of(name)}"), (2, f"{name} / {terms.test(1)}"),
            (4 * (count > 1), f"{name} / {earlier} {choices.pick(COMPARISONS)} {name}"),
            (joint == ", " and d is not None,
             f"{name} / {name} = {d} {earlier} self && {terms.property_of(name)}"))
    length = lengths(len(names))
    if length == len(names) and choices.chance(0.5):
        values = choices.pick([names[::-1], names[1:] + names[:1]])
    else:
        values = [terms.value(choices.below(2)) for _ in range(length)]
    return f"{pattern} => [{', '.join(values)}]"


def settling_path(case):
    """Swaps that each move the larger value the same way."""
    choices = case.choices
    space = draw_space(case, ["seq", "grid", "grid", "lattice"], 2000)
    space.wraps = False
    content = choices.pick(contents.ALL)
    # Commas lead both ways off a sequence, where swaps would go on for ever.
    joint = link(case, space) if space.kind == "seq" else f" |{choices.pick(space.directions)}> "
    low, high = content.values[:2]
    order = choices.pick("<>")
    rule = choices.weighted(
        (3, f"x{joint}y / y {order} x => [y, x]"),
        (1, f"x{joint}y / compare x y {order} 0 => [y, x]"),
        (2, f"x / x = {low}{joint}y / y = {high} => [y, x]"),
        (2, f"{high}{joint}{low} => [{low}, {high}]"),
        (1, f"x, y / y = {choices.pick(space.directions)} x self && x {order} y => [y, x]"),
        (1, f"{high}{joint}{low}{joint}{low} => [{low}, {low}, {high}]"))
    case.apply(case.transformation([rule, "x => [x]"]), draw_collection(case, space, content),
               space.cells, settles=True)


def last_rule(case, content):
    if case.choices.chance(0.25):
        return f"x => [{Terms(case, content, ['x']).value(1)}]"
    return "x => [x]"


def path(case):
    choices = case.choices
    if choices.chance(0.35):
        return settling_path(case)
    space = draw_space(case, ["seq"] * 4 + ["grid"] * 3 + ["lattice", "graph"])
    content = choices.pick(contents.ALL)

    def lengths(matched):
        return matched - 1 if case.failure == STRUCTURAL and choices.chance(0.5) else matched

    rules = choices.several(*choices.pick([(1, 1), (1, 1), (2, 3)]),
                            lambda: path_rule(case, space, content, lengths))
    case.apply(case.transformation(rules + [last_rule(case, content)]),
               draw_collection(case, space, content), space.cells * len(rules))


def growth(case):
    choices = case.choices
    space = draw_space(case, ["seq"] * 5 + ["set", "bag"])
    content = choices.pick(contents.ALL)
    terms = Terms(case, content, ["x"], space)
    longest = choices.pick([1, 2, 2, 3])

    def values():
        return f"[{', '.join(choices.several(0, longest, lambda: terms.value(choices.below(2))))}]"

    def right_side():
        return choices.weighted(
            (6, values), (2, lambda: f"if {terms.test(1)} then {values()} else {values()}"),
            (1, lambda: f"init (abs ({terms.integer(1)} mod {longest + 1})) (fun _ -> x)"),
            (1, lambda: f"take {terms.integer(0)} {values()}"),
            (1, lambda: f"filter (fun v -> {terms.property_of('v')}) {values()}"))()

    def rule():
        if space.kind == "seq" and choices.chance(0.25):
            return path_rule(case, space, content, lambda _: choices.between(0, longest))
        return f"{choices.pick([f'{terms.literal()} as x', f'x / {terms.test(1)}'])} => " + \
            right_side()

    rules = choices.several(0, 3, rule) + [f"x => {choices.pick([right_side(), '[x]'])}"]
    steps = 1
    while steps < 40 and max(space.cells, 1) * longest ** (steps + 1) < 400_000:
        steps += 1
    case.apply(case.transformation(rules), draw_collection(case, space, content),
               space.cells * longest ** steps, max_steps=steps)


def repetition(case):
    """Looks for a 2 and a 3 with a run of 0 between them; 1 is a wall."""
    choices = case.choices
    kind = choices.pick(["seq", "grid", "grid", "graph", "lattice"])
    directed = kind != "graph" and choices.chance(0.25)
    # -O0 tries every path, of which open ground has exponentially many.
    branches = kind != "seq" and not directed
    tiny = branches and choices.chance(0.5)
    space = draw_space(case, [kind], (16 if kind == "grid" else 9) if tiny else 1500)
    ground = 70 if tiny else {"grid": 30, "graph": 12, "lattice": 9}[kind] if branches else 85
    ends = choices.pick([3, 10, 14])
    filling = (f"let h = noise (i + {choices.below(1000)}) mod 100 in if h < {ground} then 0 "
               f"else if h < {ground + ends // 2} then 2 else if h < {ground + ends} then 3 else 1")
    if choices.chance(0.3):
        filling = f"if i = 0 then 2 else if i = {space.cells - 1} then 3 else {filling}"
    inner = choices.weighted(
        (4, "(c / c = 0)"), (2, "(0)"), (1, "(c / c * s < 1)"), (tiny or kind == "seq", ""),
        (tiny or not branches, "(c / c <> 1)"),
        (1, f"(c / c = 0 && {choices.pick(space.coordinates).format('c')} mod 7 <> 6)"),
        (3 * (case.failure == RUNTIME), "(c / 6 / (3 - c) = 2)"))
    run = f"{choices.weighted((9, ''), (1, 'longest '))}{inner}{choices.pick('**+')} as run"
    run += choices.weighted((8, ""), (1, " / size run mod 2 = 0"), (1, " / size run < 4"))
    first = choices.pick(["s / s = 2", "2 as s", "s / s >= 2"])
    last = choices.pick(["g / g = 3", "3 as g", "g / g = s", "g / g > s", "g / g + s = 5"])
    into = f" |{choices.pick(space.directions)}> " if directed else ", "
    onto = link(case, space) if choices.chance(0.2) else ", "
    replacement = choices.weighted(
        (3, "s :: init (size run) (fun k -> 10 + k) @ [g]"),
        (2, "s :: map (fun _ -> 4) run @ [g]"), (1, "(100 + size run) :: run @ [1]"),
        (1, "g :: run @ [s]"), (3 * (kind == "seq" or case.failure == STRUCTURAL), "[s, g]"))
    rules = [f"{first}{into}{run}{onto}{last} => {replacement}", "x => [x]"]
    if choices.chance(0.2):
        rules.insert(choices.below(2), choices.pick(["0, 1 => [5, 6]", "3, 0 => [7, 8]"]))
    case.apply(case.transformation(rules), collection(case, space, filling), space.cells,
               max_steps=3)
