"""What the generator knows of the library: types, and how often to call each function."""

from dataclasses import dataclass

from tree import Node

from .types import BOOL, FLOAT, INT, STRING, UNIT, fun, of, product, seq

# An `int` that is seldom out of range as a size or index.
SMALL = "small"
A, B, D = "?a", "?b", "?d"
C = of("?t", A)


@dataclass
class Signature:
    head: tuple  # the form and parts of the node that names it
    parameters: list
    result: object
    weight: float = 1
    compares: bool = False  # whether its holes must be types without functions
    # The first argument, where only this one lets a recursion end.
    first: Node | None = None

    def node(self):
        return Node(*self.head)


def entries(names, *types, weight=1.0, compares=False):
    return [Signature(("library", name), list(types[:-1]), types[-1], weight, compares)
            for name in names.split()]


LIBRARY = [
    *entries("+ - *", INT, INT, INT, weight=3),
    *entries("/ mod", INT, INT, INT),
    *entries("bit_and bit_or bit_xor shift_left shift_right", INT, INT, INT, weight=0.3),
    *entries("+ - * /", FLOAT, FLOAT, FLOAT, weight=3),
    *entries("abs", INT, INT, weight=0.5), *entries("abs sqrt", FLOAT, FLOAT),
    *entries("exp log sin cos tan", FLOAT, FLOAT, weight=0.2),
    *entries("atan2 pow", FLOAT, FLOAT, FLOAT, weight=0.3),
    *entries("min_int max_int", INT, weight=0.2), *entries("pi", FLOAT, weight=0.2),
    *entries("float", INT, FLOAT, weight=2),
    *entries("truncate floor ceil round", FLOAT, INT, weight=0.3),
    *entries("= <> < <= > >=", A, A, BOOL, weight=1.5, compares=True),
    *entries("= <> < >=", INT, INT, BOOL), *entries("= <> <= >", FLOAT, FLOAT, BOOL, weight=0.3),
    *entries("&& ||", BOOL, BOOL, BOOL, weight=2), *entries("not", BOOL, BOOL),
    *entries("compare", A, A, INT, compares=True),
    *entries("min max", A, A, A, weight=0.4, compares=True),
    *entries("fst", product(A, B), A, weight=0.3), *entries("snd", product(B, A), A, weight=0.3),
    *entries("ignore", A, UNIT), *entries("print", A, UNIT, weight=8),
    *entries("show", A, STRING, weight=3), *entries("fail", STRING, A, weight=0.1),
    *entries("^", STRING, STRING, STRING, weight=3), *entries("chars", STRING, seq(STRING)),
    *entries("concat", STRING, of("?t", STRING), STRING),
    *entries("split", STRING, STRING, seq(STRING)),
    *entries("int_of_string", STRING, INT, weight=0.2),
    *entries("float_of_string", STRING, FLOAT, weight=0.2),
    *(entry for t in ("seq", "set", "bag", "grid")
      for entry in entries(f"empty_{t}", of(t, A), weight=0.2)),
    *(entry for t in ("seq", "set", "bag") for entry in entries(t, C, of(t, A), weight=1.5)),
    *entries("size", C, INT, weight=2), *entries("is_empty", C, BOOL),
    *entries("oneof", C, A, weight=0.7), *entries("rest", C, C, weight=1.5),
    *entries("::", A, C, C, weight=2), *entries("@", C, C, C, weight=1.5),
    *entries("member", A, C, BOOL, compares=True),
    *entries("occurrences", A, C, INT, compares=True),
    *entries("map", fun(B, A), of("?t", B), C, weight=3),
    *entries("map2", fun(B, D, A), of("?t", B), of("?t", D), C),
    *entries("map2", fun(A, A, A), C, C, C),
    *entries("minimum maximum", C, A, weight=0.5, compares=True),
    *entries("filter", fun(A, BOOL), C, C, weight=2),
    *entries("fold", fun(B, A, B), B, C, B, weight=2),
    *entries("iter", fun(A, UNIT), C, UNIT, weight=2),
    *entries("count", fun(A, BOOL), C, INT), *entries("exists forall", fun(A, BOOL), C, BOOL),
    *entries("sum", of("?t", INT), INT, weight=2), *entries("sum", of("?t", FLOAT), FLOAT),
    *entries("counts", C, seq(product(A, INT)), weight=8, compares=True),
    *entries("bag_of_counts", of("?t", product(A, INT)), of("bag", A)),
    *entries("init", SMALL, fun(INT, A), seq(A)), *entries("nth", seq(A), SMALL, A, weight=0.5),
    *entries("reverse", seq(A), seq(A)), *entries("take drop", INT, seq(A), seq(A), weight=0.7),
    *entries("flatten", seq(seq(A)), seq(A)),
    *entries("zip", seq(A), seq(B), seq(product(A, B)), weight=5),
    *entries("grid", seq(seq(A)), of("grid", A), weight=0.4),
    *entries("rows", of("grid", A), seq(seq(A)), weight=4),
    *entries("make_grid", SMALL, SMALL, fun(INT, INT, A), of("grid", A)),
    *entries("cell", of("grid", A), SMALL, SMALL, A, weight=0.2),
    *entries("cell_or", A, of("grid", A), INT, INT, A, weight=0.4),
    *entries("height width", of("grid", A), INT, weight=0.3),
    *entries("torus", of("grid", A), of("grid", A)),
    *entries("pad", SMALL, A, of("grid", A), of("grid", A), weight=0.5),
    *entries("graph", seq(A), of("?t", product(INT, INT)), of("graph", A), weight=0.3),
    *entries("edges", of("graph", A), seq(product(INT, INT)), weight=8),
    *entries("iterate", SMALL, fun(A, A), A, A),
    *entries("fixpoint", fun(A, A), A, A, weight=0.5, compares=True),
    *entries("until", fun(A, BOOL), fun(A, A), A, A, weight=0.2),
    *entries("trace", SMALL, fun(A, A), fun(A, B), A, product(A, seq(B)), weight=8),
]


def lattice_signatures(name, rank):
    box, rows = of(name, A), A
    for _ in range(rank):
        rows = seq(rows)
    return [*entries(name, rows, box, weight=0.3), *entries(f"wrap_{name}", box, box),
            *entries(f"make_{name}", *[SMALL] * rank, fun(*[INT] * rank, A), box),
            *entries(f"{name}_cell", box, *[SMALL] * rank, A, weight=0.2),
            *entries(f"{name}_cell_or", A, box, *[INT] * rank, A, weight=0.4),
            *entries(f"{name}_size", box, product(*[INT] * rank))]
