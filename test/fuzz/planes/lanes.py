"""Ints that stay in few states, or leave the range of a narrow lane in mid-run."""

from rules.contents import INT
from rules.spaces import collection

from .kernels import Kernel, transformation
from .loops import Loop
from .model import Lattice
from .reductions import summary
from .shapes import draw_place, draw_shape, place_of
from .sources import scope_for

EDGES = [127, 127, 255, 32767, 32767, 65535, 2**31 - 1, 2**31 - 1, 2**32 - 1, 1, 3, 7, 15,
         2**63 - 1]
# In these, {y} is a neighbour, {near} some neighbours, and {edge} the end of some lane's range.
GROWING = [
    "x + {step}", "x + {step} * count (fun v -> v <> x) {near}", "x * 2 + {y}", "x * (-3) + 1",
    "x + sum {near}", "x * {y} + {step}", "shift_left x 3 - {y}", "fold max x {near} + 1",
    "fold min x {near} - 1", "if {y} > x then x + {edge} else x", "{y} + {step}",
]
# What these work out on the way needs a wider lane than what they give.
PASSING = [
    "(x + {y}) / 2", "x * {y} / {edge}", "(x * x * x + {y}) mod {edge}", "sum (x :: {near}) / 5",
    "if x + {y} > {edge} then x - 1 else {y}", "if x - {y} < 0 then {y} else x - 1", "abs x - 1",
    "- {y}", "x / (-1)", "shift_right (x - {y}) 57", "shift_right (shift_left x 9) 8",
    "bit_xor x (- {y})", "bit_and (x - {y}) {edge}", "min {edge} (x + abs {y})",
    "max (- {edge} - 1) (x - abs {y})", "if x = {edge} + 1 + {y} then 1 else {y}",
    "truncate (float (x mod 1000000) * 0.99) + compare x {y}",
]
FEW_STATES = [
    "(x + sum {near}) mod {states}", "(x - {y} - 1) mod {states}", "compare (sum {near}) x",
    "if member ((x + 1) mod {states}) {near} then (x + 1) mod {states} else x",
    "if x > 0 then x - 1 else if count (fun v -> v > 0) {near} = 1 then {states} else x",
    "if x * sum {near} <= 0 then - x else x", "max (- {states}) (min {states} (x + {y}))",
]


def lanes(model):
    choices, space = model.choices, draw_shape(model)
    edge, sign = choices.pick(EDGES), choices.pick([1, -1])
    templates = choices.pick([GROWING, PASSING, FEW_STATES])
    # Either end of the range itself, or a little within it.
    top = model.hidden(sign * (edge - choices.pick([0, 1, 2, 5])) - (sign < 0))
    small = choices.pick(["noise i mod 2", "noise i mod 3 - 1", "noise i mod 2 * 2 - 1", "0"])
    filling = choices.weighted(
        (8 if templates is FEW_STATES else 1, small),
        (2, f"if i = {draw_place(choices, space)} then {top} else {small}"),
        (2, f"{top} - ({sign}) * (noise i mod 4)"), (2, f"{top} / 4 * (noise i mod 9 - 4)"),
        (1, f"if noise i mod 3 = 0 then {top} else {small}"))
    start = Lattice(f"({collection(model, space, filling)})", space, INT)
    loop = Loop(model, start.type)
    kernel = Kernel(model, INT, ["x"], space, loop.within(scope_for(model)))

    def value():
        if choices.chance(0.1):
            return kernel.outcome(INT)
        return choices.pick(templates).format(
            y=kernel.element(), near=kernel.around(), edge=model.hidden(edge),
            step=model.hidden(sign * choices.pick([1, 1, 2, 50])),
            states=model.hidden(choices.pick([2, 3, 4, 5, 14, 17, 129, 300])))

    rules = choices.several(0, 1, lambda: f"x / {kernel.test(0)} => [{value()}]")
    if loop.is_counted and choices.chance(0.6):
        # One cell leaps at one step.
        rules.insert(0, f"x / {loop.time} = {choices.below(6)} && {place_of(space, 'x')} = "
                        f"{draw_place(choices, space)} => [x + {model.hidden(sign * edge)}]")
    step = transformation(model, space, [*rules, f"x => [{value()}]"])
    watch = summary(model, Lattice(loop.state, space, INT))
    model.print(loop.run(f"({step} {loop.state})", start.text,
                         model.steps(choices.pick([8, 40, 140])), watch))
