"""Transformations whose rules each match one element and replace it by one."""

from . import contents
from .case import RUNTIME, STRUCTURAL
from .spaces import COMPASS, Space, collection, draw_collection, draw_space
from .terms import Terms

KINDS = ["seq", "grid", "grid", "grid", "lattice", "lattice", "lattice"]


def elementwise_rules(case, terms, result, right_side):
    choices = case.choices

    def guarded():
        pattern = choices.weighted((3, f"x / {terms.test(2)}"), (1, f"{terms.literal()} as x"),
                                   (1, f"{terms.literal()} as x / {terms.test(1)}"))
        return f"{pattern} => [{right_side(terms.value(1, result))}]"

    rules = choices.several(0, choices.pick([0, 1, 3]), guarded)
    if case.failure == STRUCTURAL and terms.space.has_fixed_shape:
        rules.append(f"x / {terms.test(0)} && {terms.test(1)} => {choices.pick(['[]', '[x, x]'])}"
                     if result is terms.content else f"x / {terms.test(1)} => []")
    if case.failure == RUNTIME and choices.chance(0.4):
        rules.append(f'x / {terms.test(0)} && {terms.test(1)} => fail "hit"')
    last = terms.value(choices.between(1, 3), result)
    if result is terms.content and choices.chance(0.5):
        last = terms.sensitive(last)
    # Arithmetic that nothing decides would be on ints.
    annotation = {"0.0": " : float", "(0.0, 0.0)": " : float * float"}.get(terms.content.values[0])
    return rules + [f"{f'(x{annotation})' if annotation else 'x'} => [{right_side(last)}]"]


def run_stencil(case, content, kinds, finite):
    choices = case.choices
    # Cells that can only rise, or only fall, through finitely many values must settle.
    settles = content.finite and choices.chance(0.3)
    space = draw_space(case, kinds, 3000 if settles else 300_000)
    result = content
    if not settles and choices.chance(0.12):
        result = choices.pick(contents.FINITE if finite else contents.ALL)
    monotone = choices.pick(["max x {}", "min x {}"]) if settles else "{}"
    terms = Terms(case, content, ["x"], space, finite)
    rules = elementwise_rules(case, terms, result, monotone.format)
    case.apply(case.transformation(rules), draw_collection(case, space, content), space.cells,
               max_steps=40 if result is content else 1, settles=settles)


def settling_numbers(case):
    """Label propagation, distances and sandpiles, which settle although they hold any `int`."""
    choices = case.choices
    space = draw_space(case, KINDS + ["graph"], 3000)
    near = f"({choices.pick(space.neighbourhoods)} x self)"
    topples = space.kind == "grid" and not space.wraps and space.cells < 700
    rule = choices.weighted(
        (1, f"fold min x {near}"), (1, f"fold max x {near}"),
        (1, f"fold (fun best v -> min best (v + 1)) x {near}"),
        (3 * topples, "(if x >= 4 then x - 4 else x) + count (fun v -> v >= 4) (neighbors x self)"))
    case.apply(case.transformation([f"x => [{rule}]"]), draw_collection(case, space, contents.INT),
               space.cells, settles=True)


def tripwire(case, content):
    """Fails at one cell only. Where many fail, the rim hides a failure that the interior missed."""
    choices = case.choices
    space = draw_space(case, KINDS)
    background, poison = content.values[:2]
    terms = Terms(case, content, ["x"], space)
    terms.may_fail = False
    hit = choices.pick([f"x = {poison}", f"x = {poison}", f"member {poison} (neighbors x self)"])
    value = terms.value(1)
    rules = choices.pick([
        [f'x / {hit} => fail "hit"', f"x => [{value}]"],
        [f"x => [if 7 / (if {hit} then 0 else 1) > 0 then {value} else x]"],
        [f"x => [if nth [true, true] (if {hit} then 2 else 1) then {value} else x]"],
        [f"x => [if {hit} then fail \"hit\" else {value}]"]])
    filling = (f"if i = {space.cells * choices.between(0, 100) // 101} then {poison} else "
               f"let h = noise i in let v = {content.from_noise()} in "
               f"if v = {poison} then {background} else v")
    case.apply(case.transformation(rules), collection(case, space, filling), space.cells,
               max_steps=choices.pick([1, 1, 3]))


def stencil(case):
    if case.choices.chance(0.12):
        tripwire(case, case.choices.pick(contents.ALL))
    elif case.choices.chance(0.12):
        settling_numbers(case)
    else:
        run_stencil(case, case.choices.pick(contents.ALL), KINDS + ["graph"], finite=False)


def automaton(case):
    content = case.choices.pick(contents.FINITE)
    if case.choices.chance(0.1):
        tripwire(case, content)
    else:
        run_stencil(case, content, KINDS, finite=True)


def front(case):
    """A `fixpoint` on a grid that threads share. It soon settles, except along one wire."""
    choices = case.choices
    # Bit planes are so quick that it takes millions of cells to start a thread.
    packed = choices.chance(0.15)
    content = choices.pick(contents.FINITE if packed else [contents.FLOAT, contents.WOOD])
    height, width = choices.pick([(2048, 2048), (4099, 1025)] if packed else
                                 [(512, 512), (700, 300), (129, 2050)])
    space = Space("grid", [height, width], wraps=choices.chance(0.5), directions=COMPASS)
    off, on = content.values[:2]
    near = f"occurrences {on} ({choices.pick(space.neighbourhoods)} x self)"
    # Loose ends burn away, from both ends of the wire.
    rules = choices.pick([[f"x => [if {near} < 2 then {off} else x]"],
                          [f"{on} as x / {near} < 2 => [{off}]", "x => [x]"]])
    row = choices.pick([height // 2, 0, height - 1, choices.below(height)])
    column, stride = choices.below(width), choices.pick([1, width, width])
    wire = (f"(let d = abs (i - {row * width + column}) in "
            f"d mod {stride} = 0 && d / {stride} < {choices.between(1, 4 if packed else 20)})")
    specks = f" || noise i mod {100 if packed else 12} = 0" * choices.chance(0.6)
    start = collection(case, space, f"if {wire}{specks} then {on} else {off}")
    result = case.bind("settled", f"fixpoint {case.transformation(rules)} ({start})")
    case.print(f"sum (trans [ x => [if x = {on} then noise (row x self * {width} + column x self) "
               f"else 0] ] {result})")
