"""Programs too large to evaluate. Either they check their own result, or -O0 gives the answer."""

from batch import Batch, Outcome, Run

from .calls import calls
from .case import Case
from .chains import chain
from .contents import DECLARATIONS
from .crowds import crowd
from .joins import join
from .nests import nest
from .paths import growth, path, repetition
from .randomness import confluence, independence
from .recursions import recursion
from .stencils import automaton, front, stencil

BATCH_SIZE = 12
FAMILIES = {make.__name__: make for make in (
    stencil, automaton, front, path, growth, join, repetition, chain, independence, confluence,
    recursion, crowd, calls, nest)}

# `one` hides a number from the optimiser.
PREAMBLE = """param case = 0
param one = 1
let noise i =
  let a = (i + 1) * 6364136223846793005 in
  shift_right (bit_xor a (shift_right a 32) * 2862933555777941757) 33
"""


def generate(family, choices, number):
    case = Case(choices, number)
    FAMILIES[family](case)
    return case


def assemble(cases):
    source = PREAMBLE + "".join(case.text() for case in cases)
    used = [text + "\n" for text, words in DECLARATIONS if any(word in source for word in words)]
    return Batch("".join(used) + source, [
        Run(["--case", str(case.number), *case.flags],
            Outcome(["true"] * case.claims + [""]) if case.claims else None) for case in cases])
