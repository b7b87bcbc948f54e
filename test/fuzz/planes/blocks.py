"""Path rules with fixed directions: grains that fall, blocks that turn, and pairs that compete."""

from rules.contents import FINITE
from rules.paths import path_rule

from .cells import draw_content
from .kernels import Kernel, transformation
from .loops import Loop
from .model import Lattice
from .reductions import summary
from .shapes import draw_shape
from .sources import scope_for

NAMES = ["x", "y", "z", "w"]
SQUARES = [["east", "south", "west"], ["south", "east", "north"], ["east", "south_west", "east"]]


def moving_pair(kernel, clock):
    """Two values change places, as in falling sand and traffic."""
    choices, values = kernel.choices, kernel.content.values
    d = choices.pick(["south", "south_west", "south_east", "east", "west", "north"]
                     if kernel.space.kind == "grid" else kernel.directions)
    first = choices.pick([f"{choices.pick(values[1:])} as x", f"x / x <> {values[0]}", "x"])
    second = choices.weighted((3, f"{values[0]} as y"), (1, f"{kernel.literal()} as y"), (1, "y"))
    tests = ["y < x"] if second == "y" else []
    tests += choices.several(0, 1, lambda: choices.pick([
        lambda: kernel.test(0), lambda: kernel.plain().test(1),
        lambda: f"({choices.pick(kernel.coordinates).format('x')} + {clock}) mod 2 = 0"])())
    guard = f" / {' && '.join(tests)}" if tests else ""
    right_side = f"{kernel.value(1)}, x" if choices.chance(0.2) else "y, x"
    return f"{first} |{d}> {second}{guard} => [{right_side}]"


def block(model, space, content, scope, clock):
    """Coordinates keep blocks apart, except across the seam of an odd torus, or by mistake."""
    choices = model.choices
    links = choices.weighted(
        (4 * (space.kind == "grid"), lambda: choices.pick(SQUARES)),
        (2, lambda: [choices.pick(space.directions)] * choices.pick([1, 1, 2])),
        (1, lambda: choices.several(1, 3, lambda: choices.pick(space.directions))))()
    names, period = NAMES[:len(links) + 1], choices.pick([2, 2, 2, 3, 4])
    axes = [coordinate.format("x") for coordinate in space.coordinates]
    axes = choices.weighted((6, axes), (1, axes[-1:]), (1, axes[:1]), (1, [" + ".join(axes)]))
    aligned = choices.pick(["({} + {}) mod {} = 0", "({0}) mod {2} = {1} mod {2}",
                            "({} - {}) mod {} = 0", "bit_and ({} + {}) ({} - 1) = 0"])
    guard = " && ".join(aligned.format(axis, clock, period) for axis in axes)
    kernel = Kernel(model, content, names, space, scope)
    path = "".join(f" |{d}> {name}" for d, name in zip(links, names[1:]))
    turned, mirrored = (f"[{', '.join(order)}]" for order in (names[1:] + names[:1], names[::-1]))
    right_side = choices.pick([
        lambda: turned, lambda: f"if {kernel.test(1)} then {turned} else {mirrored}",
        lambda: f"[{', '.join(kernel.value(0) for _ in names)}]"])()
    return choices.weighted(
        (4, lambda: f"x / {guard}{path}"), (1, lambda: f"x{path} / {guard}"),
        (2, lambda: f"x / {guard}{path} / {kernel.test(0)}"))() + f" => {right_side}"


def blocks(model):
    choices = model.choices
    space = draw_shape(model, ["grid", "grid", "grid", "seq", "seq", "lattice"], tall=0.3)
    content = draw_content(model) if choices.chance(0.4) else choices.pick(FINITE)
    start = model.filled(space, content)
    loop = Loop(model, start.type)
    scope = loop.within(scope_for(model))
    clock = loop.time if loop.is_counted else model.hidden(choices.below(2))
    kinds = [lambda: moving_pair(Kernel(model, content, ["x", "y"], space, scope), clock),
             lambda: block(model, space, content, scope, clock),
             lambda: path_rule(model, space, content, lambda length: length, Kernel)]
    usual = choices.pick(kinds[:2] + kinds)
    rules = choices.several(1, 2 if usual is kinds[1] else 4,
                            lambda: (choices.pick(kinds) if choices.chance(0.15) else usual)())
    last = Kernel(model, content, ["x"], space, scope).value(1) if choices.chance(0.2) else "x"
    step = transformation(model, space, [*rules, f"(x : {content.type}) => [{last}]"])
    watch = summary(model, Lattice(loop.state, space, content))
    model.print(loop.run(f"({step} {loop.state})", start.text, model.steps(20), watch))
