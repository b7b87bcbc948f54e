"""Runs two stencils beside Halide, and sets both against the machine's arithmetic peak."""

import tempfile
from pathlib import Path

from markdown_table import print_head, print_row
from measure import FOLDER, ROUNDS, Command, Failure, Run, race, run
from suite import CXXFLAGS, Benchmark, Compiler, for_each, named

SOURCES = FOLDER / "halide"
HEADERS = ["-isystem", "/usr/include/halide14"]
# The floating-point operations of a cell's update, with each shared term counted once.
OPERATIONS = {
    # Five adds and two multiplies.
    "heat": 7,
    # Density 8, velocity 12, its square 4, weights 3, diagonal speeds 2, the equilibrium at rest 2
    # and for each pair of opposite directions 11, and mixing 27. Two of them are divisions.
    "boltzmann": 102,
}


def build_halide(benchmark: Benchmark, pipelines: Path, folder: Path) -> Command:
    """Compiles ahead of time, so that Halide's own work is not in the figure."""
    run([pipelines, benchmark.name, str(benchmark.sizes[0]), folder / "advance"])
    run(["g++", *CXXFLAGS, *HEADERS, SOURCES / f"{benchmark.name}.cpp", folder / "advance.a",
         "-o", folder / "halide"])
    return [folder / "halide", *benchmark.flags]


def race_halide(compiler: Compiler) -> bool:
    with tempfile.TemporaryDirectory() as tools:
        pipelines, probe = Path(tools, "pipelines"), Path(tools, "peak")
        run(["g++", "-std=c++20", *HEADERS, SOURCES / "pipelines.cpp", "-lHalide14",
             "-o", pipelines])
        run(["clang++-19", *CXXFLAGS, FOLDER / "peak.cpp", "-o", probe])
        peak = float(run([probe]).output)

        def measure(benchmark: Benchmark, folder: Path) -> None:
            outcome = race(build_halide(benchmark, pipelines, folder),
                           compiler.build(benchmark, folder / "program").command, 3 * ROUNDS)
            if not outcome.contender:
                raise Failure(f"stopped at {outcome} times Halide's time")
            n, steps = benchmark.sizes
            operations = OPERATIONS[benchmark.name]

            def share(one: Run) -> str:
                return f"{operations * n * n * steps / one.seconds / peak:.0%}"

            print_row(f"`{benchmark.name}`", f"{outcome.contender.seconds:.3f}",
                      f"{outcome.reference.seconds:.3f}", f"**{outcome}**", str(operations),
                      share(outcome.contender), share(outcome.reference))

        print(f"The peak of one core is {peak / 1e9:.0f} GFLOP/s.")
        print_head("Program", "mgsc (s)", "Halide (s)", "Ratio", "Operations for a cell",
                   "mgsc, of the peak", "Halide, of the peak")
        return for_each(named(list(OPERATIONS)), measure)
