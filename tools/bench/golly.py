"""Runs Life beside Golly's `bgolly`, on a torus and on the open plane."""

from itertools import groupby
from pathlib import Path

from markdown_table import print_head, print_row
from measure import FOLDER, ROUNDS, Command, Failure, run, typical
from suite import Benchmark, Compiler, for_each, named

WORD = 2**64
ALGORITHMS = ["QuickLife", "HashLife"]
# Powers of two, which HashLife takes in one step.
SOUP_STEPS, GUN_STEPS = 1024, 16384
SOUP_SIDE = 1024
# Gosper's gun, which fires to the south-east.
GUN = ["24bo", "22bobo", "12b2o6b2o12b2o", "11bo3bo4b2o12b2o", "2o8bo5bo3b2o",
       "2o8bo3bob2o4bobo", "10bo5bo7bo", "11bo3bo", "12b2o"]


def noise(i: int) -> int:
    """The hash that the benchmarks use for input."""
    a = (i + 1) * 6364136223846793005 % WORD
    return (a ^ a >> 32) * 2862933555777941757 % WORD >> 33


def soup(n: int) -> list[str]:
    """The rows that life.mgs starts from, as runs."""
    rows = []
    for row in range(n):
        cells = ("bo"[noise(row * n + column) % 2] for column in range(n))
        runs = [f"{len(list(alike))}{cell}" for cell, alike in groupby(cells)]
        # Golly reads lines of a limited length.
        rows.append("\n".join("".join(runs[at:at + 16]) for at in range(0, len(runs), 16)))
    return rows


def on_torus(rows: list[str]) -> str:
    n = len(rows)
    return (f"#CXRLE Pos={-(n // 2)},{-(n // 2)}\nx = {n}, y = {n}, rule = B3/S23:T{n},{n}\n"
            + "$\n".join(rows) + "!\n")


def on_plane(rows: list[str], margin: int, side: int) -> str:
    """Only we heed the size in the header. The margin is to the north and west."""
    return (f"x = {side}, y = {side}, rule = B3/S23\n{margin}$\n"
            + "$\n".join(f"{margin}b{row}" for row in rows) + "!\n")


def run_golly(algorithm: str, pattern: Path, steps: int) -> tuple[float, int]:
    """Gives the time and the last population."""
    result = run(["bgolly", "-a", algorithm, "-M", "2000", "-m", str(steps), "-i", str(steps),
                  pattern])
    last_line = result.output.decode().splitlines()[-1]
    generation, _, population = last_line.replace(",", "").partition(":")
    if generation != str(steps):
        raise Failure(f"bgolly did not reach generation {steps}")
    return result.seconds, int(population)


def print_times(title: str, ours: Command, pattern: Path, steps: int,
                algorithms: list[str]) -> None:
    program = typical([run(ours) for _ in range(ROUNDS)])
    times = dict.fromkeys(ALGORITHMS, "")
    for algorithm in algorithms:
        seconds, population = run_golly(algorithm, pattern, steps)
        if population != int(program.output):
            raise Failure(f"{title}: {algorithm} has {population} cells, not {int(program.output)}")
        times[algorithm] = f"{seconds:.3f}"
    print_row(title, f"{steps:,}", f"{int(program.output):,}", f"{program.seconds:.3f}",
              *times.values())


def race_golly(compiler: Compiler) -> bool:
    def measure(life: Benchmark, folder: Path) -> None:
        pattern, plane = folder / "pattern.rle", folder / "plane"
        run([compiler.mgsc, FOLDER / "plane.mgs", "-o", plane])

        def print_plane(title: str, rows: list[str], steps: int, margin: int, side: int) -> None:
            pattern.write_text(on_plane(rows, margin, side))
            print_times(f"{title} on the open plane; ours is {side}²",
                        [plane, f"--pattern={pattern}", f"--steps={steps}",
                         f"--threads={compiler.threads}"], pattern, steps, ALGORITHMS)

        n, steps = life.sizes
        pattern.write_text(on_torus(soup(n)))
        # Golly joins a torus's edges after each generation, so HashLife could skip none.
        print_times(f"a soup that fills a torus of {n}²",
                    compiler.build(life, folder / "life").command, pattern, steps, ["QuickLife"])
        # A spaceship moves a cell in two generations, and a glider a cell in four.
        print_plane(f"a soup of {SOUP_SIDE}²", soup(SOUP_SIDE), SOUP_STEPS, SOUP_STEPS // 2,
                    SOUP_SIDE + SOUP_STEPS)
        print_plane("Gosper's glider gun", GUN, GUN_STEPS, 8, GUN_STEPS // 4 + 64)

    print_head("Pattern", "Generations", "Population", "mgsc (s)",
               *(f"{algorithm} (s)" for algorithm in ALGORITHMS))
    return for_each(named(["life"]), measure)
