"""Values, their order and their text. Numbers, strings, tuples and functions are Python's own."""

import math
from dataclasses import dataclass
from functools import cmp_to_key

from tree import quoted

RUNTIME, STRUCTURAL = "runtime error", "structural error"


class Failure(Exception):
    """`reports` are the (kind, node) pairs, any of which the program may report."""

    def __init__(self, *reports):
        self.reports = set(reports)


class NoVerdict(Exception):
    """The language allows several outputs here, or finding the one would take too long."""


@dataclass
class Variant:
    name: str
    rank: int
    argument: object = None


@dataclass
class Record:
    fields: dict  # in the order declared


@dataclass
class Collection:
    topology: str
    elements: list
    extents: tuple | None = None  # for a fixed shape; a graph has one
    wraps: bool = False
    edges: tuple = ()
    vacated: int = 0


def seq(elements):
    return Collection("seq", list(elements))


def gather(topology, elements):
    """A sequence, set or bag."""
    if topology != "seq":
        elements = sorted(elements, key=cmp_to_key(compare))
    if topology == "set":
        elements = [x for i, x in enumerate(elements) if i == 0 or compare(elements[i - 1], x)]
    return Collection(topology, list(elements))


def compare(a, b):
    if isinstance(a, float):
        a, b = ((1, 0, 0) if math.isnan(x) else (0, x, math.copysign(1, x)) for x in (a, b))
    elif isinstance(a, tuple):
        return next(filter(None, map(compare, a, b)), compare(len(a), len(b)))
    elif isinstance(a, Record):
        return compare(tuple(a.fields.values()), tuple(b.fields.values()))
    elif isinstance(a, Variant):
        if a.rank == b.rank and a.argument is not None:
            return compare(a.argument, b.argument)
        a, b = a.rank, b.rank
    elif isinstance(a, Collection):
        by_shape = compare((a.extents or (), a.wraps, a.edges), (b.extents or (), b.wraps, b.edges))
        if not by_shape and a.vacated != b.vacated:
            raise NoVerdict
        return by_shape or compare(tuple(a.elements), tuple(b.elements))
    return (a > b) - (a < b)


def weight(value):
    """Roughly the length of the value's text."""
    if isinstance(value, Variant):
        return 1 + weight(value.argument)
    if isinstance(value, Record):
        return weight(tuple(value.fields.values()))
    if isinstance(value, Collection):
        return weight(tuple(value.elements))
    if isinstance(value, tuple):
        return 1 + sum(map(weight, value))
    return 1 + len(value) if isinstance(value, str) else 1


HEAVIEST = 1500


def bounded(value):
    if weight(value) > HEAVIEST:
        raise NoVerdict
    return value


def nested(cells, extents):
    if len(extents) > 1 and cells:
        step = len(cells) // extents[0]
        cells = [nested(cells[i:i + step], extents[1:]) for i in range(0, len(cells), step)]
    return f"[{', '.join(cells)}]"


def show_collection(c):
    text = nested(["_"] * c.vacated + [show(x) for x in c.elements], c.extents or ())
    if c.topology == "seq":
        return text
    text = f"{c.topology} {text}"
    if c.topology == "graph":
        return f"{text} {show(seq(c.edges))}"
    wrap = "torus" if c.topology == "grid" else f"wrap_{c.topology}"
    return f"{wrap} ({text})" if c.wraps else text


def show(value):
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, tuple):
        return f"({', '.join(map(show, value))})"
    if isinstance(value, Collection):
        return show_collection(value)
    if isinstance(value, Record):
        return "{" + "; ".join(f"{name} = {show(x)}" for name, x in value.fields.items()) + "}"
    if isinstance(value, Variant):
        if value.argument is None:
            return value.name
        text = show(value.argument)
        is_atom = text[0] in '([{"' or not (text[0] == "-" or " " in text)
        return f"{value.name} {text if is_atom else f'({text})'}"
    return "<fun>" if callable(value) else repr(value).lower()
