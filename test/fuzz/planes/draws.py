"""Rules that draw, with claims that hold whatever is drawn."""

import math

from rules.contents import FINITE, INT, pair
from rules.randomness import COINS, called
from rules.spaces import collection
from tally import MOST_SURPRISE

from .cells import draw_content
from .kernels import Kernel, transformation
from .loops import Loop
from .model import Lattice
from .shapes import draw_shape


def repeated(model, start, rules, steps):
    loop = Loop(model, start.type, is_counted=False)
    step = f"({transformation(model, start.space, rules)} {loop.state})"
    return model.bind("final", loop.run(step, start.text, steps))


def uniform(model, space, content, value):
    return Lattice(f"({collection(model, space, value)})", space, content)


def conserved(model, space):
    """Values change places at random, and none is lost."""
    choices, content = model.choices, draw_content(model)
    start = model.fixed_lattice(space, content)

    def swap():
        coin, d = called(model, choices.pick(COINS)[0]), choices.pick(space.directions)
        return choices.pick([f"x |{d}> y / {coin} => [y, x]", f"x, y / x < y && {coin} => [y, x]",
                             f"x / {coin} |{d}> {content.values[0]} as y => [y, x]",
                             f"x |{d}> y => if {coin} then [y, x] else [x, y]"])

    final = repeated(model, start, [*choices.several(1, 3, swap), "x => [x]"],
                     choices.between(1, 5))
    model.claim(f"bag {final} = bag {start.text}")


def certain(model, space):
    """With chances of 0 and 1, a rule does what it does without draws."""
    choices, content = model.choices, draw_content(model)
    start = model.fixed_lattice(space, content)
    kernel = Kernel(model, content, ["x"], space)
    test, value, last = kernel.test(1), kernel.outcome(content), kernel.value(1)
    never, always = model.constant(0.0), model.constant(1.0)
    drawn = choices.pick([
        f"{test} && random_float () < {always}", f"random_float () < {never} || {test}",
        f"random_float () < (if {test} then {always} else {never})",
        f"random_int 100 < (if {test} then 100 else 0)",
        f"(let u = random_float () in if u < 0.5 then {test} && u < 0.6 else {test} && u > 0.4)"])
    steps = choices.between(1, 4)
    model.claim(" = ".join(repeated(
        model, start, [f"x / {guard} => [{value}]", f"(x : {content.type}) => [{last}]"], steps)
        for guard in (drawn, test)))


def ranges(model, space):
    """A draw stays within its range, and reaches both halves of it."""
    choices = model.choices
    size = choices.pick([2, 3, 4, 127, 128, 129, 256, 257, 32768, 32769, 65537, 2**31, 2**31 + 1,
                         2**32 + 1, 2**63 - 1])
    low, bound = choices.pick([0, 0, -1, -128, -size]), model.hidden(size)
    draw = choices.pick([f"random_int {bound}", f"random_int (max {bound} (x mod 2))"])
    final = repeated(model, uniform(model, space, INT, "0"), [f"x => [{draw} + ({low})]"],
                     choices.between(1, 3))
    model.claim(f"minimum {final} >= ({low}) && maximum {final} < ({low + size})")
    if space.cells >= 100:
        middle = low + size // 2
        model.claim(f"minimum {final} < ({middle}) && maximum {final} >= ({middle})")


def balanced(model, space):
    """Two fields take one draw, and outgrow their lanes as they do."""
    size = model.hidden(model.choices.pick([3, 40, 100, 20_000, 2**30]))
    final = repeated(model, uniform(model, space, pair(INT, INT), "(0, 0)"),
                     [f"(a, b) => let u = random_int {size} in [(a + u + 1, b - u)]"],
                     steps := model.choices.between(1, 9))
    model.claim(f"forall (fun (a, b) -> a + b = {steps} && b <= 0 && a <= {steps} * {size}) "
                f"{final}")


def decay(model, space):
    """Cells go on drawing afresh, although hardly any of them has changed."""
    choices, content = model.choices, model.choices.pick(FINITE)
    off, on = content.values[:2]
    steps = min(choices.pick([3, 20, 200]), 1_000_000 // space.cells)
    odds = steps * choices.pick([1, 2])
    coin = choices.pick([f"random_int {model.hidden(odds)} = 0",
                         f"random_float () < {model.constant(1 / odds)}"])
    rules = choices.pick([[f"{off} / {coin} => [{on}]", "x => [x]"],
                          [f"x => [if {coin} then {on} else x]"]])
    final = repeated(model, uniform(model, space, content, off), rules, steps)
    margin = math.sqrt(MOST_SURPRISE * space.cells / 2)  # by Hoeffding's bound
    model.claim(f"abs (float (occurrences {off} {final}) - "
                f"{(1 - 1 / odds) ** steps * space.cells}) <= {margin}")


def noise(model):
    model.failure = None
    model.choices.pick([conserved, certain, ranges, balanced, decay])(model, draw_shape(model))
