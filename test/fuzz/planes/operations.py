"""All else that a program can do with the result of a stencil."""

from .reads import cell_function
from .reductions import summary
from .shapes import draw_place, place_of


def wrapped(space, text):
    return f"{f'wrap_{space.name}' if space.name else 'torus'} ({text})"


def by_other_rules(model, g):
    """Rules that are no stencil. Those with a random strategy have only one result."""
    choices, space = model.choices, g.space
    off, on = g.content.values[:2]
    d, there = choices.pick(space.directions), draw_place(choices, space)
    short = f"(y / noise {place_of(space, 'y')} mod 3 > 0)"
    return choices.weighted(
        (2, f"trans [ x |{d}> y / y < x => [y, x]"), (1, "trans [ x, y / y < x => [y, x]"),
        (2, "trans asynchronous [ x, y / compare x y <> 0 => [y, x]"),
        (1, f"trans random [ {on} => [{off}]"),
        (1, f"trans stochastic [ x / {place_of(space, 'x')} = {there} => [{on}]"),
        (space.cells < 700, f"trans gillespie 1e12 [ {on} => [{off}]"),
        (2, f"trans [ x / x <> {off} |{d}> {short}{choices.pick('*+')} as run |{d}> z / z <= x => "
            "z :: run @ [x]")) + f" ; x => [x] ] {g.text}"


def altered(model, g, other):
    """A lattice of the same type and extents as `g` and `other`. It wraps if they do."""
    choices, space, a, b = model.choices, g.space, g.text, other.text
    value, cut = choices.pick(g.content.values), draw_place(choices, space)
    is_seq, is_grid = space.kind == "seq", space.kind == "grid"
    rebuilt = f"grid ({choices.pick(['', 'reverse ', 'map reverse '])}(rows {a}))"
    return choices.weighted(
        (4, f"trans [ x => [if {place_of(space, 'x')} = {cut} then {value} else x] ] {a}"),
        (2, f"{value} :: rest {a}"), (1, f"match {a} with v :: others -> v :: others | _ -> {b}"),
        (space.cells > 1, f"oneof {b} :: {value} :: rest (rest {a})"),
        (2 * is_seq, f"drop {cut} {a} @ take {cut} {b}"), (is_seq, f"reverse {a}"),
        (is_seq, f"rest {a} @ [{value}]"),
        (2 * is_grid, wrapped(space, rebuilt) if space.wraps else rebuilt),
        (2 * (not is_seq), wrapped(space, a)),
        (2, f"map2 {choices.pick(['max', 'min', '(fun _ v -> v)'])} {a} {b}"),
        (1, f"map (fun v -> v) {a}"), (1, f"{choices.pick(['max', 'min'])} {a} {b}"),
        (1, f"oneof (set [{a}, {b}])"), (1, f"nth [{b}, {a}] one"),
        (0.5, f"(read (show {a}) : {g.type})"), (5, by_other_rules(model, g)))


def observed(model, g, other):
    """Something to print."""
    choices, space, a, b = model.choices, g.space, g.text, other.text
    is_seq, is_grid, value = space.kind == "seq", space.kind == "grid", g.content.values[1]
    place = " ".join(str(choices.pick([0, extent - 1, extent // 2])) for extent in space.extents)
    outside = " ".join(f"({choices.pick([-1, 0, extent, -70])})" for extent in space.extents)
    return choices.weighted(
        (2, a), (4, summary(model, g)), (3, f"({a} = {b}, compare {a} {b}, {b} < {a})"),
        (3, f"{choices.pick(['show', 'seq', 'set', 'bag', 'counts', 'rest'])} {a}"),
        (1, f"(size {a}, oneof {a}, is_empty {a})"), (1, f"counts [{a}, {b}, {a}]"),
        (1, f"size (set [{a}, {b}])"), (2, f"{cell_function(space)} {a} {place}"),
        (1, f"size (rest {a}) + count (fun v -> v = {value}) (rest {a})"),
        (not is_seq, f"{cell_function(space)}_or {value} {a} {outside}"),
        (is_grid, f"rows {a}"), (is_grid, f"(height {a}, width {a}, pad 1 {value} {a})"),
        (2 * is_seq, choices.pick([f"{value} :: {a}", f"{a} @ {b}", f"zip {a} (rest {b})",
                                   f"flatten [{a}, {b}]", f"filter (fun v -> v < {value}) {a}",
                                   f"trans [ {value} as x => [x, x] ; x => [x] ] {a}"])))
