"""Ways to make one value of a whole collection."""

from rules.contents import BOOL, FLOAT, FLOATS, INT, INTEGERS

from .kernels import about, as_float, as_int


def reduced(model, content, c, may_be_empty=False):
    """Gives a reduction of the collection `c`, which cannot fail, and its content."""
    choices, pick = model.choices, model.choices.pick
    with choices.part():
        v, literal = f"(v : {content.type})", pick(content.values)
        test = f"(fun {v} -> {about(model, content).property_of('v')})"
        whole, real = as_int(model, "v", content), as_float(model, "v", content)
        filled = f"({literal} :: {c})" if may_be_empty else c
        return choices.weighted(
            (4, (f"(count {test} {c})", INT)),
            (6 * (content in INTEGERS), (f"(sum {c} : int)", INT)),
            (8 * (content in FLOATS), (f"(sum {c} : float)", FLOAT)),
            (4, (f"({pick(['minimum', 'maximum'])} {filled})", content)),
            (2, (f"({pick(['exists', 'forall'])} {test} {c})", BOOL)),
            (1, (f"(occurrences {literal} {c})", INT)), (0.5, (f"(member {literal} {c})", BOOL)),
            (1, (f"(sum (map (fun {v} -> {whole}) {c}))", INT)),
            (1, (f"({pick(['sum', 'minimum', 'maximum'])} (map (fun {v} -> {real}) {filled}))",
                 FLOAT)),
            (1, (f"(fold {pick(['min', 'max'])} {literal} {c})", content)),
            (1, (f"(fold (fun a {v} -> a + {whole}) {pick(['0', '7', 'max_int'])} {c})", INT)),
            (2, (f"(fold (fun a {v} -> a * 31 + {whole}) 0 {c})", INT)),
            (1, (f"(fold (fun a {v} -> a + {real}) {pick(['0.0', '(-0.0)', '1e16'])} {c})", FLOAT)),
            (0.5, (f"(fold (fun a {v} -> a * 0.5 - {real}) 0.0 {c})", FLOAT)),
            (1, (f"(fold (fun a {v} -> if {real} > a then {real} else a) (-0.0) {c})", FLOAT)))


def summary(model, lattice):
    """One or more reductions, to be printed."""
    choices, content, c = model.choices, lattice.content, lattice.text
    model.work += lattice.space.cells
    if choices.chance(0.15):
        return (f"(fold (fun (n, total, least) (v : {content.type}) -> "
                f"(n + {as_int(model, 'v', content)}, total + {as_float(model, 'v', content)}, "
                f"min least v)) (0, 0.0, {content.values[1]}) {c})")
    return f"({', '.join(choices.several(1, 3, lambda: reduced(model, content, c)[0]))})"


def population(kernel):
    """A source that reduces `self` or another lattice. At -O0, every cell does so afresh."""
    if not kernel.space or kernel.space.cells > 700:
        return None
    small = [(other.content, other.text) for other in kernel.scope.lattices
             if other.space.cells <= 700]
    kernel.case.work += kernel.space.cells * 700
    content, c = kernel.choices.pick([(kernel.content, "self")] * 2 + small)
    if c == "self" and kernel.choices.chance(0.15):
        return f"(count (fun v -> v < {kernel.names[0]}) self)", INT
    return reduced(kernel.case, content, c)
