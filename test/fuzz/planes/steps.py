"""Models that repeat a step of one or more stages. The families differ in what they stress."""

from dataclasses import replace

from rules.contents import FLOAT, INT, ODD_FLOAT, WIDE_INT

from . import reads
from .cells import draw_compound, draw_content
from .kernels import stage
from .loops import Loop
from .model import Lattice
from .reductions import population, reduced, summary
from .shapes import crowded_shape, draw_shape
from .sources import known, looping, scope_for, transcendental

WIDE_READS = [reads.box, reads.box, reads.at_offset, reads.at_offset, reads.over_offsets,
              reads.gathered, reads.neighbour_list]


def pipeline(model, lattice, scope, most, measures=0.1):
    """Up to `most` stages, which end in the type of `lattice`, and can read the earlier ones."""
    choices, lets, current = model.choices, [], lattice

    def name_current():
        nonlocal current, scope
        name = model.fresh("g")
        lets.append(f"let {name} = {current.text} in ")
        current = replace(current, text=name)
        scope = scope.with_lattices(current)

    def advance(result):
        nonlocal current, scope
        if choices.chance(measures):
            name_current()
            name, (text, content) = model.fresh("m"), reduced(model, current.content, current.text)
            lets.append(f"let {name} = {text} in ")
            scope = scope.with_value(name, content)
        elif current is not lattice and choices.chance(0.5):
            name_current()
        current = Lattice(stage(model, current, result, scope), lattice.space, result)
        scope = scope.with_lattices(lattice) if lattice not in scope.lattices else scope

    choices.several(min(1, most - 1), most - 1, lambda: advance(
        draw_content(model) if choices.chance(0.6) else current.content))
    with choices.part():
        advance(lattice.content)
    return f"({''.join(lets)}{current.text})"


def simulate(model, space, content, scope, most=1, measures=0.1):
    """Prints the last state, and sometimes the first again."""
    choices = model.choices
    start = model.filled(space, content)
    if is_kept := choices.chance(0.3):
        start.text = model.keep("start", start.text)
        scope = scope.with_lattices(start)
    loop = Loop(model, start.type)
    state = replace(start, text=loop.state)
    step = pipeline(model, state, loop.within(scope), most, measures)
    if content.finite and not loop.is_counted and model.work < 20_000 and choices.chance(0.3):
        # Cells that can only rise, through finitely many values, must settle.
        final = f"fixpoint (fun ({state.text} : {state.type}) -> map2 max {state.text} {step}) "
        model.print(final + start.text)
    else:
        model.print(loop.run(step, start.text, model.steps(12), summary(model, state)))
    if is_kept:
        model.print(start.text)


def stages(model):
    simulate(model, draw_shape(model), draw_content(model), scope_for(model, reads.same_place), 4)


def fields(model):
    with model.choices.part():
        content = draw_compound(model, 12)
    simulate(model, draw_shape(model, limit=2600), content, scope_for(model),
             model.choices.pick([1, 1, 2]))


def maths(model):
    content = model.choices.pick([FLOAT, FLOAT, INT, ODD_FLOAT, None]) or draw_content(model)
    favourite = model.choices.pick([transcendental, transcendental, looping])
    simulate(model, draw_shape(model), content, scope_for(model, favourite))


def whole_box(model):
    """A reach far beyond the extent: all other cells, or on a torus the same ones many times."""
    space = draw_shape(model, limit=300)
    radius = model.choices.pick([{1: 700, 2: 22, 3: 5, 4: 2}[len(space.extents)]] if space.wraps
                                else [max(space.extents), 1000, 2**32, 2**63 - 1])
    text, _ = reduced(model, INT, f"(around {model.hidden(radius)} x self)", may_be_empty=True)
    model.print(f"trans [ x => [{text}] ] {model.filled(space, INT).text}")


def reach(model):
    choices = model.choices
    if choices.chance(0.06):
        return whole_box(model)
    is_crowded = choices.chance(0.2)
    space = crowded_shape(model, 2600) if is_crowded else draw_shape(model, limit=5200)
    wide = [reads.neighbour_list] if is_crowded else WIDE_READS
    scope = scope_for(model, *choices.several(1, 2, lambda: choices.pick(wide)))

    def other():
        shape = choices.pick([lambda: space, lambda: replace(space, wraps=not space.wraps),
                              lambda: draw_shape(model, [space.kind], 2600)])()
        shape.wraps &= shape.kind != "seq"
        return model.fixed_lattice(shape, draw_content(model))

    simulate(model, space, draw_content(model), scope.with_lattices(*choices.several(0, 2, other)))


def reduction(model):
    choices = model.choices
    content = choices.pick([FLOAT, ODD_FLOAT, INT, WIDE_INT, None, None]) or draw_content(model)
    form = choices.pick(["between", "within", "after"])
    space = draw_shape(model, limit=700) if form == "within" else draw_shape(model)
    scope = scope_for(model, population if form == "within" else known)
    if form != "after":
        return simulate(model, space, content, scope, choices.pick([1, 2]),
                        measures=0.9 if form == "between" else 0)
    start = model.fixed_lattice(space, content)

    def fold_over_stage():
        result = choices.pick([content, FLOAT, INT])
        model.print(reduced(model, result, stage(model, start, result, scope))[0])

    choices.several(1, 3, fold_over_stage)


def coupled(model):
    """Two lattices in a tuple or record, each of which reads the other."""
    choices, space = model.choices, draw_shape(model)
    other = space if choices.chance(0.8) else draw_shape(model, [space.kind], 2600)
    content = draw_content(model)
    a = Lattice(model.fresh("a"), space, content)
    b = Lattice(model.fresh("b"), other, content if choices.chance(0.5) else draw_content(model))
    state_type, form = f"({a.type} * {b.type})", "({}, {})"
    if choices.chance(0.5):
        state_type, first, second = (model.fresh(stem) for stem in ("world", "f", "f"))
        model.declarations.append(
            f"type {state_type} = {{ {first} : {a.type}; {second} : {b.type} }}")
        form = f"{{{{ {first} = {{}}; {second} = {{}} }}}}"
    loop = Loop(model, state_type)
    scope = loop.within(scope_for(model, reads.same_place, reads.at_offset))
    opened = f"let {form.format(a.text, b.text)} = {loop.state} in"
    new_a = stage(model, a, a.content, scope.with_lattices(b))
    is_alike = other is space and b.content is content

    def new_b():
        return stage(model, b, b.content, scope.with_lattices(a))

    step = choices.weighted(
        (3, lambda: form.format(new_a, new_b())),
        (3, lambda: f"let {a.text} = {new_a} in {form.format(a.text, new_b())}"),
        (1, lambda: form.format(new_a, b.text)), (3 * is_alike, lambda: form.format(new_a, a.text)),
        (2 * is_alike, lambda: form.format(new_b(), new_a)),
        (is_alike, lambda: f"let both = {new_a} in {form.format('both', 'both')}"))()
    start = form.format(*(model.filled(g.space, g.content).text for g in (a, b)))
    watch = f"({opened} ({summary(model, a)}, {summary(model, b)}))"
    model.print(loop.run(f"({opened} {step})", f"({start})", model.steps(10), watch))
