"""Models on sequences and lattices, which aim at values that are held as a plane for each field.

As with the `rules` families, a program checks its own result, or -O0 gives the answer.
"""

from rules import assemble

from .blocks import blocks
from .draws import noise
from .lanes import lanes
from .mishaps import mishap
from .model import Model
from .sharing import quiet, reuse
from .steps import coupled, fields, maths, reach, reduction, stages

__all__ = ["BATCH_SIZE", "FAMILIES", "assemble", "generate"]

BATCH_SIZE = 6
FAMILIES = {make.__name__: make for make in (
    stages, coupled, quiet, reuse, reduction, fields, lanes, reach, maths, mishap, blocks, noise)}


def generate(family, choices, number):
    model = Model(choices, number)
    FAMILIES[family](model)
    return model
