"""What a program has declared, what is in scope at a point, and the drawing of types."""

from dataclasses import dataclass, replace

from . import types as T
from .signatures import LIBRARY, lattice_signatures

COMPASS = ["north", "south", "east", "west", "north_east", "north_west", "south_east", "south_west"]


@dataclass(frozen=True)
class Scope:
    values: tuple = ()  # (name, type) pairs, latest last
    functions: tuple = ()  # signatures
    generic: bool = False  # inside a polymorphic function
    draws: bool = False  # whether expressions may draw random numbers
    quiet: bool = False  # inside a rule, where the order of printing is unspecified
    # Of the innermost transformation: the type of `self`, and the names of single elements.
    collection: tuple | None = None
    elements: tuple = ()

    def with_values(self, values):
        return replace(self, values=(*self.values, *values))

    def with_functions(self, functions):
        return replace(self, functions=(*self.functions, *functions))

    def names_of(self, t):
        return [name for name, other in reversed(self.values) if other == t]

    def type_variables(self):
        return [t for _, t in self.values if t[0] == "'"]

    def topology_variables(self):
        return [t[1] for _, t in self.values if T.kind(t) == "of" and t[1][0] == "'"]


@dataclass
class DataType:
    name: str
    parameters: list  # holes
    is_record: bool
    members: dict  # the type of each field or constructor's argument, or None

    def members_at(self, t):
        filled = dict(zip(self.parameters, t[2:]))
        return {name: member and T.substitute(member, filled)
                for name, member in self.members.items()}


class Context:
    def __init__(self, choices, number):
        self.choices, self.number, self._names = choices, number, 0
        self.declarations, self.lattices, self.library = [], {}, list(LIBRARY)
        self.data = {"option": DataType("option", ["?a"], False, {"None": None, "Some": "?a"})}

    def fresh(self, stem):
        self._names += 1
        return f"{stem}{self.number}_{self._names}"

    def one_of(self, *options):
        """Calls one of the (weight, function) pairs, on a tape of its own."""
        with self.choices.part():
            return self.choices.weighted(*options)()

    def directions(self, topology):
        return list({"seq": ["left", "right"], "grid": COMPASS, **self.lattices}.get(topology, []))

    def rank(self, topology):
        return 2 if topology == "grid" else len(next(iter(self.lattices[topology].values())))

    def draw_topology(self, scope):
        return self.choices.pick(["seq", "seq", "seq", "set", "bag", "grid", "grid", "graph",
                                  *[*self.lattices] * 3, *scope.topology_variables()[:2] * 4])

    def draw_type(self, scope, depth=2, ordered=False):
        def sub(ordered=ordered):
            return self.draw_type(scope, depth - 1, ordered)

        def collection():
            topology = self.draw_topology(scope)
            return T.of(topology, sub(ordered or topology not in ("seq", "grid")))

        def data():
            declared = self.choices.pick(list(self.data.values()))
            return ("data", declared.name, *(sub() for _ in declared.parameters))

        deep = depth > 0
        known = [t for _, t in reversed(scope.values) if not ordered or T.is_ordered(t)]
        return self.one_of(
            (5, lambda: T.INT),
            (4, lambda: self.choices.pick([T.BOOL, T.FLOAT, T.STRING] * 4 + [T.UNIT])),
            (6 * (deep and bool(known)), lambda: self.choices.pick(known)),
            (4 * scope.generic, lambda: self.choices.pick(scope.type_variables())),
            (7 * deep, collection), (3 * deep, data),
            (2 * deep, lambda: T.product(*self.choices.several(2, 3, sub))),
            (deep and not ordered, lambda: T.fun(sub(), sub())))

    def declare_lattice(self):
        choices, name, rank = self.choices, self.fresh("lat"), self.choices.pick([1, 2, 2, 3, 4])
        drawn = choices.several(1, 5, lambda: tuple(
            choices.pick([0, 1, -1, 0, 1, -1, 2, -3]) for _ in range(rank)))
        offsets = [offset for offset in dict.fromkeys(drawn) if any(offset)] or [(1,) * rank]
        self.lattices[name] = {self.fresh("way"): offset for offset in offsets}
        listed = "; ".join(f"{direction} = {offset if rank > 1 else offset[0]}"
                           for direction, offset in self.lattices[name].items())
        self.declarations.append(f"topology {name} = lattice [ {listed} ]")
        self.library += lattice_signatures(name, rank)

    def declare_data(self):
        choices, name = self.choices, self.fresh("data")
        parameters = ["?a"] * choices.chance(0.3)
        itself, is_record, members = ("data", name, *parameters), choices.chance(0.35), {}

        def field():
            # The first constructor does not recurse, so that every type has a small value.
            recurses = bool(members) and not is_record
            return self.one_of(
                (4, lambda: self.draw_type(Scope(), choices.below(2), ordered=True)),
                (3 * len(parameters), lambda: choices.pick(["?a", T.seq("?a")])),
                (2 * recurses, lambda: itself),
                (recurses, lambda: T.of(
                    "seq" if parameters else choices.pick(["seq", "set", "bag"]), itself)))

        def member():
            if is_record:
                t = field()
            else:
                t = T.product(*choices.several(1, 3, field)) if choices.chance(0.55) else None
            members[self.fresh("field" if is_record else "C")] = t

        choices.several(1, 4, member)
        self.declare(DataType(name, parameters, is_record, members))

    def declare(self, data):
        members = data.members.items()
        if data.is_record:
            body = "{ " + "; ".join(f"{label} : {T.text(t)}" for label, t in members) + " }"
        else:
            body = " | ".join(f"{label} of {T.text(t)}" if t else label for label, t in members)
        head = " ".join([*map(T.text, data.parameters), data.name])
        self.declarations.append(f"type {head} = {body}")
        self.data[data.name] = data
