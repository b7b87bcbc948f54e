"""Sizes on both sides of those at which planes and bit planes start, and places within them."""

import itertools

from rules.spaces import draw_space, lattice_of

KINDS = ["grid", "grid", "grid", "seq", "lattice", "lattice"]
LENGTHS = [256, 257, 255, 1, 2, 63, 64, 65, 130, 300, 511, 512, 513, 600, 1025, 4099]
WIDTHS = [64, 65, 63, 1, 2, 7, 8, 9, 21, 32, 64, 65, 66, 127, 128, 130, 511, 512, 513, 600]
HEIGHTS = [1, 2, 3, 3, 4, 5, 7, 8, 9]
TALL = [17, 31, 32, 40, 63, 64, 65, 130]
# Enough for threads to share.
LARGE = {1: [[70_001]], 2: [[130, 513], [260, 256], [3, 22_001]], 3: [[9, 60, 130]],
         4: [[3, 9, 20, 130]]}


def draw_shape(model, kinds=KINDS, limit=70_001, tall=0.15):
    """Few rows, except with the chance `tall` or where rows are short."""
    def sizes(choices, rank, _):
        if limit > 70_000 and choices.chance(0.04):
            return choices.pick(LARGE[rank])
        room, extents = min(limit, 12_000), []
        for axis in range(rank):
            if axis == 0:
                options = WIDTHS if rank > 1 else LENGTHS
            else:
                options = TALL if axis == 1 and (extents[0] < 7 or choices.chance(tall)) else []
                options = options if options and options[0] <= room else HEIGHTS
            extents.insert(0, choices.pick([size for size in options if size <= room]))
            room //= extents[0]
        return extents

    return draw_space(model, kinds, limit, sizes)


def crowded_shape(model, limit):
    """A declared lattice whose neighbours fill a box, a diamond or a ring."""
    choices = model.choices
    extents = draw_shape(model, ["grid", "grid", "seq"], limit).extents
    if len(extents) == 2 and extents[0] % 2 == 0 and choices.chance(0.4):
        extents = [2, extents[0] // 2, extents[1]]
    radius = choices.pick({1: [5, 17], 2: [2, 3], 3: [1]}[len(extents)])
    belongs = choices.pick([any, lambda offset: 0 < sum(map(abs, offset)) <= radius,
                            lambda offset: max(map(abs, offset)) == radius])
    box = itertools.product(range(-radius, radius + 1), repeat=len(extents))
    return lattice_of(model, list(filter(belongs, box)), extents)


def draw_place(choices, space):
    """The number of a cell, often one at an edge or at the end of a word."""
    number = 0
    for extent in space.extents:
        options = [0, extent - 1, extent // 2, 63 % extent, 64 % extent, choices.below(extent)]
        number = number * extent + choices.pick(options)
    return number


def place_of(space, x):
    """The number of the cell that a rule calls `x`."""
    text = space.coordinates[0].format(x)
    for coordinate, extent in zip(space.coordinates[1:], space.extents[1:]):
        text = f"({text} * {extent} + {coordinate.format(x)})"
    return text
