"""Sources that read cells beyond the nearest neighbours, or in other lattices."""

from rules.contents import BOOL, FLOAT, FLOATS, INT, INTEGERS

from .kernels import about, as_int
from .model import Lattice
from .reductions import reduced

OFFSETS = [0, 1, -1, 0, 1, -1, 2, -2, 3, -5, 9, 63, -64, 65, -700]


def cell_function(space):
    return {"seq": "nth", "grid": "cell"}.get(space.kind, f"{space.name}_cell")


def extents_of(choices, lattice):
    """The extents as numbers, or as what asks the lattice for them."""
    space, g = lattice.space, lattice.text
    if choices.chance(0.4):
        return [str(extent) for extent in space.extents]
    if space.kind != "lattice":
        return [f"(size {g})"] if space.kind == "seq" else [f"(height {g})", f"(width {g})"]
    axes = [f"n{axis}" for axis in range(len(space.extents))]
    return [f"(let ({', '.join(axes)}) = {space.name}_size {g} in {axis})" for axis in axes]


def read_at(model, lattice, places, may_fail=False):
    """The cell at `places`, which may lie outside the lattice."""
    choices, space, g = model.choices, lattice.space, lattice.text
    cell, default = cell_function(space), choices.pick(lattice.content.values)
    sizes = extents_of(choices, lattice)
    form = choices.weighted((5, "inside"), (5 * (space.kind != "seq"), "or"), (1, "tested"),
                            (3 * may_fail, "bare"))
    if form == "or":
        return f"({cell}_or {default} {g} {' '.join(places)})"
    bare = f"({cell} {g} {' '.join(places)})"
    if form == "tested":
        tests = " && ".join(f"{p} >= 0 && {p} < {n}" for p, n in zip(places, sizes))
        return f"(if {tests} then {bare} else {default})"
    if form == "bare":
        return bare

    def way_inside():
        return choices.weighted(
            (3, "(({p} + 1000 * {n}) mod {n})"), (2, "(({p} mod {n} + {n}) mod {n})"),
            (2, "(max 0 (min ({n} - 1) {p}))"), (1, "(abs {p} mod {n})"),
            (1, "(({p} + 1000 * {n}) mod (max 1 ({n} - 1)))"),
            (1, "(({p} + 1000 * {n}) mod (min {n} 64))"))

    usual = way_inside()
    inside = [(way_inside() if choices.chance(0.1) else usual).format(p=p, n=n)
              for p, n in zip(places, sizes)]
    return f"({cell} {g} {' '.join(inside)})"


def target_of(kernel, others):
    """`self`, or with the chance `others` a lattice in scope; and the coordinates to start from."""
    lattice = Lattice("self", kernel.space, kernel.content)
    if kernel.scope.lattices and kernel.choices.chance(others):
        lattice = kernel.choices.pick(kernel.scope.lattices[::-1])
    x = kernel.choices.pick(kernel.names)
    here = [coordinate.format(x) for coordinate in kernel.coordinates]
    return lattice, (here * 4)[-len(lattice.space.extents):]


def in_helper(kernel, lattice, places, read):
    """What `read` makes of a lattice and places, perhaps by way of a function of them."""
    if not kernel.choices.chance(0.35):
        return read(lattice, places, kernel.may_fail)
    # It has a line of its own, so it must not fail.
    axes = [f"q{axis}" for axis in range(len(places))]
    body = read(Lattice("g", lattice.space, lattice.content), axes, False)
    helper = kernel.case.define("helper", f"fun (g : {lattice.type}) {' '.join(axes)} -> {body}")
    return f"({helper} {lattice.text} {' '.join(places)})"


def same_place(kernel):
    if not kernel.space:
        return None
    lattice, here = target_of(kernel, 0.95)
    if lattice.space.extents == kernel.space.extents and kernel.choices.chance(0.7):
        return f"({cell_function(lattice.space)} {lattice.text} {' '.join(here)})", lattice.content
    return read_at(kernel.case, lattice, here), lattice.content


def at_offset(kernel):
    if not kernel.space:
        return None
    model, choices = kernel.case, kernel.choices
    lattice, here = target_of(kernel, 0.6)
    offsets = [choices.pick(OFFSETS) for _ in here]
    if choices.chance(0.25):
        # The usual spelling for a torus, which holds only for offsets within the extent.
        places = [f"(({p} + {n} + {model.hidden(max(offset, -extent))}) mod {n})"
                  for p, offset, n, extent in zip(here, offsets, extents_of(choices, lattice),
                                                  lattice.space.extents)]
        read = f"({cell_function(lattice.space)} {lattice.text} {' '.join(places)})"
        return read, lattice.content

    def read(g, places, may_fail):
        moved = [f"({p} + {model.hidden(offset)})" for p, offset in zip(places, offsets)]
        return read_at(model, g, moved, may_fail)

    return in_helper(kernel, lattice, here, read), lattice.content


def gathered(kernel):
    """A place that is no offset: mirrored, scaled, fixed, transposed, or taken from the cells."""
    if not kernel.space:
        return None
    choices = kernel.choices
    lattice, here = target_of(kernel, 0.5)
    own = as_int(kernel.case, kernel.names[0], kernel.content)
    places = [choices.pick([p, f"({extent - 1} - {p})", f"({p} / 2)", f"(2 * {p})", "0", other,
                            f"({p} + {own} mod 4)", f"(noise ({p} + {own}) mod {extent})"])
              for p, other, extent in zip(here, here[::-1], lattice.space.extents)]
    return read_at(kernel.case, lattice, places, kernel.may_fail), lattice.content


def over_offsets(kernel):
    """A weighted sum over a table of offsets, or over nested ranges."""
    if not kernel.space:
        return None
    model, choices = kernel.case, kernel.choices
    lattice, here = target_of(kernel, 0.4)
    axes = [f"d{axis}" for axis in range(len(here))]
    result = FLOAT if lattice.content in FLOATS else INT
    zero, count = result.values[0], choices.between(1, 12)
    model.work += kernel.space.cells * 25

    def read(g, places, may_fail):
        value = read_at(model, g, [f"({p} + {d})" for p, d in zip(places, axes)], may_fail)
        term = (f"{value} * float (d0 + 3)" if result is FLOAT else
                f"{as_int(model, value, g.content)} * {choices.pick(['1', '(d0 + 3)'])}")
        if len(axes) < 3 and choices.chance(0.4):
            radius, text = model.hidden(choices.between(0, 2)), f"total + {term}"
            for d in reversed(axes):
                text = f"fold (fun total {d} -> {text}) total [- {radius} .. {radius}]"
            return f"(let total = {zero} in {text})"
        spread = choices.pick([3, 7, 141])
        offset = ", ".join(f"noise (i * 4 + {axis}) mod {spread} - {spread // 2}"
                           for axis in range(len(axes)))
        table = model.define("offsets", f"init {model.hidden(count)} (fun i -> ({offset}))")
        entry = f"({', '.join(axes)})"
        return choices.pick([f"(fold (fun total {entry} -> total + {term}) {zero} {table})",
                             f"(sum (map (fun {entry} -> {term}) {table}))"])

    return in_helper(kernel, lattice, here, read), result


def of_list(kernel, near):
    """Something of the sequence `near`, which may be empty."""
    model, choices, content, x = kernel.case, kernel.choices, kernel.content, kernel.names[0]
    test, index = about(model, content).property_of("v"), choices.pick([0, 1, 2, 3, 5, 11])
    near = choices.weighted(
        (8, near), (2, f"(filter (fun v -> {test}) {near})"), (1, f"(map (max {x}) {near})"),
        (0.5, f"(drop {index} {near})"), (0.5, f"(reverse {near})"))
    own = about(model, content).number_of(x, INTEGERS)
    return choices.weighted(
        (6, lambda: reduced(model, content, near, may_be_empty=True)),
        (1, lambda: (f"(size {near})", INT)), (0.3, lambda: (f"(is_empty {near})", BOOL)),
        (2, lambda: (f"(if size {near} > {index} then nth {near} {index} else {x})", content)),
        (1, lambda: (f"(let l = {x} :: {near} in nth l (abs ({own} mod size l)))", content)),
        (2 * kernel.may_fail, lambda: (f"(nth {near} {index})", content)))()


def neighbour_list(kernel):
    if not kernel.space:
        return None
    choices, space = kernel.choices, kernel.space
    near = f"({choices.pick(kernel.neighbourhoods)} {choices.pick(kernel.names)} self)"
    if space.wraps and choices.chance(0.3):
        index = choices.below(4 if space.kind == "grid" else len(space.directions))
        return f"(nth {near} {index})", kernel.content
    return of_list(kernel, near)


def box(kernel):
    if not kernel.space:
        return None
    model, choices, rank = kernel.case, kernel.choices, len(kernel.space.extents)
    radii = {1: [1, 2, 0, 3, 8, 33, 70], 2: [1, 2, 2, 0, 3, 4, 6], 3: [1, 1, 0, 2], 4: [1, 0]}[rank]
    radius = choices.pick([k for k in radii
                           if k < 2 or (2 * k + 1) ** rank * kernel.space.cells < 500_000])
    model.work += kernel.space.cells * (2 * radius + 1) ** rank
    varying = [text for text, content in kernel.scope.values if content is INT]
    varying.append(as_int(model, kernel.names[0], kernel.content))
    reach = (f"(abs ({choices.pick(varying)} mod {radius + 1}))" if choices.chance(0.2)
             else model.hidden(radius))
    return of_list(kernel, f"(around {reach} {choices.pick(kernel.names)} self)")
