"""Scripts that apply a few rules again and again, to new values and old, among other operations."""

from dataclasses import replace

from rules.contents import FINITE, FLOAT, FLOATS, INT
from rules.spaces import collection

from . import reads
from .cells import draw_content
from .kernels import Kernel, stencil, transformation
from .model import Lattice
from .operations import altered, observed
from .shapes import draw_place, draw_shape, place_of
from .sources import scope_for


def script(model, start, rules, others):
    """Each of `rules` takes an int and two lattices. `others` is how often it does all else."""
    choices = model.choices
    values = [replace(start, text=model.bind("g", start.text))]
    # The same rule with the same arguments is what may skip cells.
    usual = [rules[0], "0", values[0].text]
    model.work *= 3

    def some_value():
        return choices.pick(values) if choices.chance(0.2) else values[-1]

    def stepped():
        call, g = list(usual), some_value().text
        if choices.chance(0.4):
            index = choices.below(3)
            call[index] = choices.pick([rules, "0123", [value.text for value in values]][index])
        step, n = " ".join(call), model.hidden(model.steps(12))
        return choices.weighted(
            (3, f"{step} {g}"), (5, f"iterate {n} ({step}) {g}"), (1, f"{step} ({step} {g})"),
            (2, f"fold (fun g t -> {call[0]} (t / 3) {call[2]} g) {g} [1 .. {n}]"),
            (1, f"iterate {n} (fun g -> {rules[-1]} 0 {call[2]} ({step} g)) {g}"),
            (1, f"fst (iterate {n} (fun (g, old) -> ({call[0]} {call[1]} old g, g)) ({g}, {g}))"),
            (1, f"nth (snd (trace {n} ({step}) (fun g -> g) {g})) ({n} / 2)"))

    def act():
        if choices.chance(others / 2):
            model.print(observed(model, some_value(), choices.pick(values)))
        is_other = choices.chance(others)
        text = altered(model, some_value(), choices.pick(values)) if is_other else stepped()
        values.append(replace(start, text=model.bind("g", text)))

    values.append(replace(start, text=model.bind("g", stepped())))
    choices.several(2, 7, act)
    for value in values[:-1]:
        if choices.chance(0.2):
            model.print(value.text)
    model.print(values[-1].text)


def with_arguments(model, start, scope, make):
    """Names the transformation that `make` gives for a scope that has an int and a lattice."""
    k, other = model.fresh("k"), replace(start, text=model.fresh("other"))
    text = make(scope.with_value(k, INT).with_lattices(other))
    return model.keep("rule", f"fun ({k} : int) ({other.text} : {start.type}) -> {text}")


def reuse(model):
    space, content = draw_shape(model, limit=5200), draw_content(model)
    start, scope = model.filled(space, content), scope_for(model)
    rules = model.choices.several(1, 2, lambda: with_arguments(
        model, start, scope, lambda inner: stencil(model, space, content, content, inner)))
    script(model, start, rules, others=0.6)


def calm_rules(kernel):
    """They leave the background alone, except for some values of their arguments."""
    model, choices, space, content = kernel.case, kernel.choices, kernel.space, kernel.content
    off, on = content.values[:2]
    k, near = kernel.scope.values[-1][0], f"({choices.pick(space.neighbourhoods)} x self)"
    if len(space.extents) < 3 and choices.chance(0.2):
        near = f"(around {model.hidden(choices.pick([1, 2, 3]))} x self)"
        model.work += space.cells * 30
    d, live = choices.pick(space.directions), f"count (fun v -> v <> {off}) {near}"

    def far():
        return choices.pick([reads.at_offset, reads.same_place, reads.gathered])(kernel)[0]

    value = choices.weighted(
        (2, lambda: f"if is_{d} x self then {off} else {d} x self"),
        (2, lambda: f"let n = {live} in if n = 3 || n = 2 && x <> {off} then {on} else {off}"),
        (1, lambda: f"if {live} mod 2 = 1 then {on} else {off}"),
        (1, lambda: f"if {live} < 1 + {k} then {off} else x"),
        (1, lambda: f"fold max x {near}"), (2, far), (1, lambda: f"max x {far()}"),
        (4, lambda: f"if x = {off} && {live} = 0 then x else {kernel.outcome(content)}"),
        (5 * (content is INT), lambda: choices.pick([
            f"x mod 4 + count (fun v -> v >= 4) {near}", f"x * 3 + {live}"])),
        (5 * (content in FLOATS), lambda: choices.pick([
            f"x + 0.1 * (sum {near} - 4.0 * x)", f"if {live} > 0 then x else - x"])))()
    wakes = choices.several(0, 1, lambda: choices.pick([
        f"x / {k} = 1 && {place_of(space, 'x')} = {draw_place(choices, space)} => [{on}]",
        f"{off} as x / {k} = 2 && noise {place_of(space, 'x')} mod 200 = 0 => [{on}]",
        f"{off} / {k} = 3 => [{on}]"]))
    return [*wakes, f"(x : {content.type}) => [{value}]"]


def quiet(model):
    choices, model.failure = model.choices, None
    space = draw_shape(model, tall=0.8)
    content = choices.pick([*FINITE[2:], INT, INT, FLOAT, FLOAT, None, None]) or draw_content(model)
    width, spots = space.extents[-1], choices.several(1, 3, lambda: draw_place(choices, space))
    # Patches of a few rows and columns.
    busy = " || ".join(f"abs (i / {width} - {spot // width}) < 3 && "
                       f"abs (i mod {width} - {spot % width}) < 3" for spot in spots)
    filling = f"if {busy} then (let h = noise i in {content.from_noise()}) else {content.values[0]}"
    start, scope = Lattice(collection(model, space, filling), space, content), scope_for(model)

    def calm(inner):
        return transformation(model, space, calm_rules(Kernel(model, content, ["x"], space, inner)))

    script(model, start, choices.several(1, 2, lambda: with_arguments(model, start, scope, calm)),
           others=0.2)
