"""Runs the workload of life.mgs in Golly's `bgolly`."""

from itertools import groupby
from pathlib import Path

from measure import Failure, Run, run

WORD = 2**64


def noise(i: int) -> int:
    """The hash that the benchmarks use for input."""
    a = (i + 1) * 6364136223846793005 % WORD
    return (a ^ a >> 32) * 2862933555777941757 % WORD >> 33


def soup(n: int) -> str:
    """The first generation on a torus, as RLE."""
    lines = [f"#CXRLE Pos={-(n // 2)},{-(n // 2)}", f"x = {n}, y = {n}, rule = B3/S23:T{n},{n}"]
    for row in range(n):
        cells = ("bo"[noise(row * n + column) % 2] for column in range(n))
        runs = [f"{len(list(alike))}{cell}" for cell, alike in groupby(cells)]
        # Golly reads lines of a limited length.
        lines += ["".join(runs[first:first + 16]) for first in range(0, len(runs), 16)]
        lines[-1] += "$" if row + 1 < n else "!"
    return "\n".join([*lines, ""])


def run_golly(n: int, steps: int, folder: Path) -> tuple[Run, int]:
    """Gives the run and the last population."""
    pattern = folder / "soup.rle"
    pattern.write_text(soup(n))
    result = run(["bgolly", "-a", "QuickLife", "-m", str(steps), "-i", str(steps), pattern])
    last_line = result.output.decode().splitlines()[-1]
    generation, _, population = last_line.replace(",", "").partition(":")
    if generation != str(steps):
        raise Failure(f"bgolly did not reach generation {steps}")
    return result, int(population)
