"""Rules that fail at one cell at one step, or that would if a guard did not hold them back."""

from .cells import draw_content
from .kernels import Kernel, transformation
from .loops import Loop
from .model import Lattice
from .reads import cell_function
from .reductions import summary
from .shapes import draw_place, draw_shape, place_of
from .sources import scope_for


def mishap(model):
    choices, model.failure = model.choices, None
    space, content = draw_shape(model), draw_content(model)
    start = model.filled(space, content)
    loop = Loop(model, start.type, is_counted=True)
    kernel = Kernel(model, content, ["x"], space, loop.within(scope_for(model)))
    # A place just outside is where a ghost cell or an idle lane would be.
    place = choices.weighted((6, draw_place(choices, space)), (1, -1), (1, space.cells))
    where = choices.weighted(
        (6, f"{place_of(space, 'x')} = {model.hidden(place)}"),
        (1, f"{space.coordinates[-1].format('x')} = {space.extents[-1] - choices.below(2)}"),
        (1, kernel.property_of("x")))
    hit = f"({loop.time} = {choices.below(5)} && {where})"
    flag, origin = f"(if {hit} then 1 else 0)", " 0" * (len(space.extents) - 1)
    # Each is true, unless it fails.
    check = choices.pick([
        f"7 / (1 - {flag}) > 0", f"7 mod (1 - {flag}) = 0", f"nth [true, true] (1 + {flag})",
        f'(not {hit} || fail "hit")', f"random_int (1 - {flag}) = 0",
        f"floor (exp (float {flag} * 50.0)) = 1", f"size (around (0 - {flag}) x self) = 0",
        f"minimum (take (1 - {flag}) [1]) = 1", f"iterate (0 - {flag}) not true",
        f"(ignore ({cell_function(space)} self{origin} ({space.extents[-1]} * {flag})); true)"])
    value = kernel.outcome(content)
    last = f"(x : {content.type}) => [{value}]"
    rules = choices.weighted(
        (3, [f"(x : {content.type}) => [if {check} then {value} else x]"]),
        (1, [f"(x : {content.type}) => let unused = {check} in [{value}]"]),
        (2, [f"x / not ({check}) => [x]", last]),
        (1, [f"x / {hit} => [x]", f"x / not ({check}) => [x]", last]),
        (1, [f"(x : {content.type}) => [if {kernel.test(0)} || {check} then {value} else x]"]),
        (2 * space.has_fixed_shape, [f"x / {hit} => {choices.pick(['[]', '[x, x]'])}", last]))
    step = f"({transformation(model, space, rules)} {loop.state})"
    if choices.chance(0.2):
        # The failing stage gives nothing that is used.
        step = f"(ignore {step}; {loop.state})"
    watch = summary(model, Lattice(loop.state, space, content))
    model.print(loop.run(step, start.text, model.steps(9), watch))
