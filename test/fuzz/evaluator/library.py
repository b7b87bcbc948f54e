"""The library and the operators. A function that fails raises `Refusal`; its caller adds where."""

import ctypes
import ctypes.util
import itertools
import math
import operator
import re
from dataclasses import replace

from .values import RUNTIME, STRUCTURAL, Collection, NoVerdict, bounded, compare, gather, seq, show

LONGEST = 200  # of a collection that is made from a number
MOST_STEPS = 60  # of `fixpoint` and `until`
LIBM = ctypes.CDLL(ctypes.util.find_library("m"))


class Refusal(Exception):
    pass


def require(condition, kind=RUNTIME):
    if not condition:
        raise Refusal(kind)


def counted(n):
    require(n >= 0)
    if n > LONGEST:
        raise NoVerdict
    return range(n)


def wrapped(number):
    return (number + 2**63) % 2**64 - 2**63 if isinstance(number, int) else number


def divide(a, b):
    if isinstance(a, float):
        return a / b if b != 0 else a * math.copysign(math.inf, b)
    require(b != 0)
    return wrapped(abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1))


def comparison(holds):
    return lambda a, b: holds(a, b) if isinstance(a, float) else holds(compare(a, b), 0)


def libm(name, arity=1):
    """Python's own versions raise where C gives nan or inf."""
    function = getattr(LIBM, name)
    function.restype, function.argtypes = ctypes.c_double, [ctypes.c_double] * arity
    return (lambda x: function(x)) if arity == 1 else lambda x, y: function(x, y)


def rounding(name):
    to_whole = libm(name)

    def to_int(x):
        require(-2.0**63 <= to_whole(x) < 2.0**63)
        return int(to_whole(x))
    return to_int


def reading(convert, syntax):
    def read(text):
        if re.fullmatch(f" *[+-]?({syntax}) *", text):
            return convert(text)
        if re.search(r"\d|inf|nan", text):
            raise NoVerdict  # the rarer spellings of a literal are left to test/execution
        require(False)
    return read


def oneof(c):
    require(c.elements)
    return c.elements[0]


def rest(c):
    require(c.elements)
    return replace(c, elements=c.elements[1:], vacated=c.vacated + (c.extents is not None))


def cons(x, c):
    if c.extents is None:
        return gather(c.topology, [x, *c.elements])
    require(c.vacated, STRUCTURAL)
    return replace(c, elements=[x, *c.elements], vacated=c.vacated - 1)


def append(a, b):
    for x in reversed(a.elements):
        b = cons(x, b)
    return b


def whole(c):
    require(not c.vacated, STRUCTURAL)
    return c


def refill(c, elements):
    if c.extents is None:
        return gather(c.topology, elements)
    require(len(elements) == len(c.elements), STRUCTURAL)
    return replace(c, elements=elements)


def map2(f, a, b):
    require((whole(a).extents, len(a.elements)) == (whole(b).extents, len(b.elements)), STRUCTURAL)
    return refill(a, [f(x)(y) for x, y in zip(a.elements, b.elements)])


def fold(f, total, c):
    for x in c.elements:
        total = f(total)(x)
    return total


def total(zero):
    return lambda c: fold(lambda a: lambda b: wrapped(a + b), zero, c)


def occurrences(x, c):
    return sum(compare(x, y) == 0 for y in c.elements)


def bag_of_counts(c):
    require(all(n >= 0 for _, n in c.elements))
    return gather("bag", [x for x, n in c.elements for _ in counted(n)])


def nth(s, i):
    require(0 <= i < len(s.elements))
    return s.elements[i]


def box(topology, extents, cells):
    return Collection(topology, cells, tuple(extents) if cells else (0,) * len(extents))


def box_of_rows(topology, rank, rows):
    extents, level = [], [rows]
    for _ in range(rank):
        lengths = {len(part.elements) for part in level}
        require(len(lengths) <= 1, STRUCTURAL)
        extents.append(max(lengths, default=0))
        level = [x for part in level for x in part.elements]
    return box(topology, extents, level)


def make_box(topology, extents, f):
    require(min(extents) >= 0)
    counted(math.prod(extents))
    return box(topology, extents, [fold(lambda g: g, f, seq(place))
                                   for place in itertools.product(*map(counted, extents))])


def cell(g, *place):
    number = 0
    for coordinate, extent in zip(place, whole(g).extents):
        require(0 <= coordinate < extent)
        number = number * extent + coordinate
    return g.elements[number]


def cell_or(default, g, *place):
    if whole(g).wraps and g.elements:
        place = [coordinate % extent for coordinate, extent in zip(place, g.extents)]
    inside = all(0 <= coordinate < extent for coordinate, extent in zip(place, g.extents))
    return cell(g, *place) if inside else default


def rows(g):
    height, width = whole(g).extents
    return seq(seq(cell(g, r, c) for c in range(width)) for r in range(height))


def pad(n, x, g):
    height, width = whole(g).extents
    if n < 0:
        raise NoVerdict
    padded = make_box("grid", (height + 2 * n, width + 2 * n), lambda r: lambda c: (
        cell(g, r - n, c - n) if n <= r < height + n and n <= c < width + n else x))
    return replace(padded, wraps=g.wraps)


def through_file(g):
    """The cells of a grid come back, but not its wrapping."""
    if not g.elements:
        raise NoVerdict
    return replace(g, wraps=False)


def graph(values, edges):
    size = len(values.elements)
    require(all(0 <= end < size for edge in edges.elements for end in edge))
    pairs = {(min(edge), max(edge)) for edge in edges.elements if edge[0] != edge[1]}
    return Collection("graph", values.elements, (size,), edges=tuple(sorted(pairs)))


def fixpoint(f, x):
    for _ in range(MOST_STEPS):
        previous, x = x, bounded(f(x))
        if compare(previous, x) == 0:
            return x
    raise NoVerdict


def until(p, f, x):
    for _ in range(MOST_STEPS):
        if p(x):
            return x
        x = bounded(f(x))
    raise NoVerdict


def trace(n, step, observe, x):
    steps = counted(n)
    seen = [observe(x)]
    for _ in steps:
        x = bounded(step(x))
        seen.append(observe(x))
    return x, seq(seen)


def split(separator, text):
    require(separator)
    return seq(text.split(separator))


def lattice_functions(name, rank):
    """What a declaration binds, each with its arity."""
    return {
        name: (1, lambda rows: box_of_rows(name, rank, rows)),
        f"make_{name}": (rank + 1, lambda *given: make_box(name, given[:-1], given[-1])),
        f"wrap_{name}": (1, FUNCTIONS["torus"]),
        f"{name}_cell": (rank + 1, cell),
        f"{name}_cell_or": (rank + 2, cell_or),
        f"{name}_size": (1, lambda c: whole(c).extents if rank > 1 else whole(c).extents[0]),
    }


def drawing_functions(chance):
    """Those that draw, and `iterate`, whose function may."""
    def random_int(n):
        require(n > 0)
        return chance.uniform(counted(n))

    return {
        "random_int": random_int,
        "float_below": lambda x: chance.coin(min(max(x, 0), 1)),
        "normal_below": lambda x: chance.coin(math.erfc(-x / math.sqrt(2)) / 2),
        "iterate": lambda n, f, x: chance.iterate(len(counted(n)), f, x),
    }


CONSTANTS = {
    "empty_seq": seq([]), "empty_set": gather("set", []), "empty_bag": gather("bag", []),
    "empty_grid": box("grid", (0, 0), []), "min_int": -2**63, "max_int": 2**63 - 1, "pi": math.pi,
}

FUNCTIONS = {
    "+": lambda a, b: wrapped(a + b),
    "-": lambda a, b: wrapped(a - b),
    "*": lambda a, b: wrapped(a * b),
    "/": divide,
    "mod": lambda a, b: wrapped(a - b * divide(a, b)),
    "=": comparison(operator.eq), "<>": comparison(operator.ne),
    "<": comparison(operator.lt), "<=": comparison(operator.le),
    ">": comparison(operator.gt), ">=": comparison(operator.ge),
    "^": lambda a, b: a + b, "::": cons, "@": append,
    "size": lambda c: len(c.elements),
    "is_empty": lambda c: not c.elements,
    "oneof": oneof, "rest": rest,
    "seq": lambda c: gather("seq", c.elements),
    "set": lambda c: gather("set", c.elements),
    "bag": lambda c: gather("bag", c.elements),
    "member": lambda x, c: occurrences(x, c) > 0,
    "occurrences": occurrences,
    "map": lambda f, c: refill(c, [f(x) for x in whole(c).elements]),
    "map2": map2,
    "minimum": lambda c: oneof(gather("bag", c.elements)),
    "maximum": lambda c: oneof(seq(reversed(gather("bag", c.elements).elements))),
    "fold": fold,
    "iter": lambda f, c: fold(lambda _: f, (), c),
    "count": lambda p, c: sum(p(x) for x in c.elements),
    "exists": lambda p, c: any(p(x) for x in c.elements),
    "forall": lambda p, c: all(p(x) for x in c.elements),
    "counts": lambda c: seq((x, occurrences(x, c)) for x in gather("set", c.elements).elements),
    "bag_of_counts": bag_of_counts,
    "init": lambda n, f: seq(f(i) for i in counted(n)),
    "nth": nth,
    "reverse": lambda s: seq(reversed(s.elements)),
    "take": lambda n, s: seq(s.elements[:max(n, 0)]),
    "drop": lambda n, s: seq(s.elements[max(n, 0):]),
    "flatten": lambda s: seq(x for part in s.elements for x in part.elements),
    "zip": lambda a, b: seq(zip(a.elements, b.elements)),
    "grid": lambda rows: box_of_rows("grid", 2, rows),
    "rows": rows,
    "make_grid": lambda h, w, f: make_box("grid", (h, w), f),
    "cell": lambda g, r, c: cell(g, r, c),
    "cell_or": lambda default, g, r, c: cell_or(default, g, r, c),
    "height": lambda g: whole(g).extents[0],
    "width": lambda g: whole(g).extents[1],
    "torus": lambda g: replace(whole(g), wraps=True),
    "pad": pad,
    "graph": graph,
    "edges": lambda g: seq(whole(g).edges),
    "fixpoint": fixpoint, "until": until, "trace": trace,
    "not": lambda b: not b, "fst": lambda p: p[0], "snd": lambda p: p[1], "ignore": lambda _: (),
    "compare": compare,
    "min": lambda a, b: a if compare(a, b) <= 0 else b,
    "max": lambda a, b: a if compare(a, b) >= 0 else b,
    "abs": lambda a: wrapped(abs(a)),
    "bit_and": lambda a, b: a & b, "bit_or": lambda a, b: a | b, "bit_xor": lambda a, b: a ^ b,
    "shift_left": lambda a, n: wrapped(a << n % 64),
    "shift_right": lambda a, n: wrapped(a % 2**64 >> n % 64),
    "float": lambda i: float(i),
    "truncate": rounding("trunc"),
    **{name: rounding(name) for name in ("floor", "ceil", "round")},
    **{name: libm(name) for name in ("sqrt", "exp", "log", "sin", "cos", "tan")},
    "atan2": libm("atan2", 2), "pow": libm("pow", 2),
    "chars": lambda text: seq(text),
    "concat": lambda separator, c: separator.join(c.elements),
    "split": split,
    "int_of_string": reading(int, r"\d{1,18}"),
    "float_of_string": reading(float, r"\d+\.\d+|inf|nan"),
    "show": show,
    **{f"through_{form}": lambda value: value for form in ("show", "text", "csv")},
    "through_rle": through_file, "through_image": through_file,
    "fail": lambda _: require(False),
}
