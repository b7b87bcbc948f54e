"""Topologies with their sizes, and the collections that programs start from."""

import math
from dataclasses import dataclass, field

AWKWARD = [0, 1, 2, 3, 7, 8, 9, 16, 31, 33, 63, 64, 65, 127, 128, 129, 511, 512, 513, 600]
LARGE = {1: [[200_000], [65_537], [262_144]],
         2: [[300, 700], [700, 300], [513, 513], [3, 70_001], [70_001, 2], [128, 1024]],
         3: [[40, 50, 70], [3, 200, 260]],
         4: [[9, 10, 17, 65]]}
COMPASS = ["north", "south", "east", "west", "north_east", "north_west", "south_east", "south_west"]


@dataclass
class Space:
    kind: str
    extents: list[int]
    name: str = ""  # of a lattice
    wraps: bool = False
    directions: list[str] = field(default_factory=list)
    coordinates: list[str] = field(default_factory=list)  # of the element `{}`

    @property
    def cells(self):
        return math.prod(self.extents)

    @property
    def has_fixed_shape(self):
        return self.kind in ("grid", "lattice", "graph")

    @property
    def neighbourhoods(self):
        if self.kind in ("set", "bag"):
            return []
        return ["neighbors", "moore"] if self.kind == "grid" else ["neighbors"]


def draw_extents(choices, rank, limit):
    if limit >= 300_000 and choices.chance(0.07):
        return choices.pick(LARGE[rank])
    extents, room = [], min(limit, 20_000)
    for _ in range(rank):
        sizes = [size for size in AWKWARD if size <= room]
        extents.append(choices.between(1, min(room, 40)) if choices.chance(0.3)
                       else choices.weighted(*((4 if size else 1, size) for size in sizes)))
        room //= max(extents[-1], 1)
    if rank == 1 and limit >= 5000 and choices.chance(0.15):
        return [choices.between(1000, 5000)]
    # Long rows are what the vector loops run on.
    return extents if choices.chance(0.4) else sorted(extents)


def declare_lattice(case, rank, extents):
    choices = case.choices
    steps = choices.weighted((3, [0, 1, -1]), (4, [0, 1, -1, 2, -2, 3]),
                             (1, [0, 1, -1, 7, -9, 63, -64, 65, -130, 700]))
    drawn = choices.several(1, 8, lambda: tuple(choices.pick(steps) for _ in range(rank)))
    if math.prod(extents) < 5000 and choices.chance(0.05):
        drawn += [(distance,) * rank for distance in range(-14, 15)]
    offsets = [offset for offset in dict.fromkeys(drawn) if any(offset)] or [(1,) * rank]
    return lattice_of(case, offsets, extents)


def lattice_of(case, offsets, extents):
    name, rank = case.fresh("lat"), len(extents)
    directions = [f"{name}d{index}" for index in range(len(offsets))]
    listed = "; ".join(f"{direction} = {offset if rank > 1 else offset[0]}"
                       for direction, offset in zip(directions, offsets))
    case.declarations.append(f"topology {name} = lattice [ {listed} ]")
    axes = [f"p{axis}" for axis in range(rank)]
    coordinates = [f"(let ({', '.join(axes)}) = {name}_position {{}} self in {axis})"
                   for axis in axes]
    return Space("lattice", extents, name, case.choices.chance(0.5), directions, coordinates)


def draw_space(case, kinds, limit=300_000, sizes=draw_extents):
    """One of `kinds`, with at most `limit` cells."""
    choices = case.choices
    with choices.part():
        kind = choices.pick(kinds)
        rank = choices.pick([1, 2, 2, 3, 4]) if kind == "lattice" else 2 if kind == "grid" else 1
        with choices.part():
            extents = sizes(choices, rank, limit)
        if kind == "lattice":
            return declare_lattice(case, rank, extents)
        if kind == "grid":
            return Space(kind, extents, "", choices.chance(0.5), COMPASS,
                         ["(row {} self)", "(column {} self)"])
        if kind == "seq":
            return Space(kind, extents, "", False, ["left", "right"], ["(index {} self)"])
        return Space(kind, extents, coordinates=["(vertex {} self)"] if kind == "graph" else [])


def draw_filling(case, space, content):
    """The value of cell number `i`."""
    choices = case.choices
    dense = f"(let h = noise (i + {choices.below(1000)}) in {content.from_noise()})"
    background = content.values[0] if choices.chance(0.75) else choices.pick(content.values)
    seed = choices.pick(content.values[1:])
    middle = 0
    for extent in space.extents:
        middle = middle * extent + extent // 2
    place = choices.pick([0, middle, middle, space.cells - 1, space.cells // 3])
    return choices.weighted(
        (8, dense),
        (3, f"if i = {place} then {seed} else {background}"),
        (2, f"if noise (-i) mod {choices.pick([5, 50, 1000])} = 0 then {dense} else {background}"),
        (2, f"if abs (i - {place}) mod {max(space.extents[-1], 1)} < 4 && "
            f"abs (i - {place}) < {4 * space.extents[-1]} then {dense} else {background}"),
        (0.5, background))


def collection(case, space, filling):
    choices = case.choices
    hidden = choices.chance(0.5)
    sizes = [f"({extent} * one)" if hidden else str(extent) for extent in space.extents]
    if space.kind in ("grid", "lattice"):
        axes = [f"p{axis}" for axis in range(len(sizes))]
        number = axes[0]
        for axis, extent in zip(axes[1:], space.extents[1:]):
            number = f"({number} * {extent} + {axis})"
        box = (f"make_{space.name or 'grid'} {' '.join(sizes)} "
               f"(fun {' '.join(axes)} -> let i = {number} in {filling})")
        wrap = f"wrap_{space.name}" if space.name else "torus"
        return f"{wrap} ({box})" if space.wraps else box
    values = f"init {sizes[0]} (fun i -> {filling})"
    if space.kind == "graph":
        count, n = space.cells * choices.between(1, 6) // 2, space.cells
        end = choices.pick([f"noise (-i) mod {n}", f"(noise i + 1 + i mod 3) mod {n}"])
        return f"graph ({values}) (init {count} (fun i -> (noise i mod {n}, {end})))"
    return values if space.kind == "seq" else f"{space.kind} ({values})"


def draw_collection(case, space, content):
    with case.choices.part():
        return collection(case, space, draw_filling(case, space, content))
